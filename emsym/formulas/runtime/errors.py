"""The errors and warnings of numeric functions."""

from emsym.errors import EmsymError


class DomainError(EmsymError, ValueError):
    """An argument that is not a physical value of its quantity."""


class NotRealError(DomainError):
    """A function that was built for real values has a complex value here."""


class UnsupportedError(EmsymError, ValueError):
    """An expression, back end or language for which no code can be made."""


class RegimeWarning(UserWarning):
    """An approximation was evaluated where its small parameter, `ratio`, is not small."""

    def __init__(self, message: str, ratio: float = float("nan")) -> None:
        super().__init__(message)
        self.ratio = ratio


class AccuracyWarning(UserWarning):
    """A result may have fewer digits than is usual, for the reason that the message gives."""
