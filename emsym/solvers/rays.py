"""Rays in a medium whose index varies smoothly: d(n ŝ)/ds = ∇n."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas import AccuracyWarning, DomainError
from emsym.formulas.runtime.checks import warn
from emsym.solvers.arguments import Reals, SizeError, number, reals, require_at_most

MOST_SAMPLES = 1_000_000
MOST_EVALUATIONS = 1_000_000
_TOLERANCE = 1e-10
#: The most by which the length of n ŝ, which is integrated, may differ from n.
_DRIFT = 1e-5
_AXES = np.eye(3)


@dataclass(frozen=True, eq=False)
class Ray:
    """Samples at equal steps of `distance`, the length along the ray.

    `directions` are unit vectors, and `optical_path` is ∫n ds. `excess_path` is ∫(n − 1) ds, which
    keeps its digits in a gas. `stopped` tells whether `until` ended the ray.
    """

    distance: Reals
    positions: Reals
    directions: Reals
    excess_path: Reals
    stopped: bool

    @property
    def optical_path(self) -> Reals:
        return self.distance + self.excess_path


def trace_ray(
    index: Callable[[Reals], float],
    start: ArrayLike,
    direction: ArrayLike,
    length: float,
    *,
    gradient: Callable[[Reals], ArrayLike] | None = None,
    until: Callable[[Reals], float] | None = None,
    feature_size: float | None = None,
    samples: int = 201,
) -> Ray:
    """Follow a ray for `length` metres, or until `until(position)` rises through zero.

    `index(position)` is the index of refraction, and must be continuous. Without `gradient`, its
    differences are taken. No step is longer than `feature_size`, the size of the smallest thing
    that the ray must not miss: by default, a hundredth of `length`.
    """
    from scipy.integrate import solve_ivp

    origin, heading = _vector("start", start, "m"), _vector("direction", direction, "")
    if not heading.any():
        raise DomainError("direction must not be zero")
    length = number("length", length, "m")
    step = length / 100 if feature_size is None else number("feature_size", feature_size, "m")
    require_at_most("steps of feature_size along the ray", length / step, MOST_EVALUATIONS // 20)
    if not isinstance(samples, int | np.integer) or samples < 2:
        raise DomainError(f"samples must be a whole number of at least 2, not {samples!r}")
    require_at_most("samples", samples, MOST_SAMPLES)
    for name, function in (("index", index), ("gradient", gradient), ("until", until)):
        if not callable(function) and (function is not None or name == "index"):
            raise DomainError(f"{name} must be a function of the position")

    medium = _Medium(index, gradient, origin, 1e-4 * step)
    momentum = medium.index(origin) * heading / math.hypot(*heading)
    solution = solve_ivp(
        medium.rates,
        (0, length),
        [0, 0, 0, *momentum, 0],
        "DOP853",
        dense_output=True,
        events=None if until is None else _ending(until, origin),
        max_step=step,
        rtol=_TOLERANCE / 100,
        atol=_TOLERANCE / 100 * np.array([step, step, step, 1, 1, 1, step]),
    )
    if not solution.success:
        raise DomainError(
            f"the ray cannot be followed past {(origin + solution.y[:3, -1]).tolist()}: "
            "the index is singular there"
        )
    medium.check_drift(solution.y.T)
    distance = np.linspace(0, solution.t[-1], samples)
    states = solution.sol(distance).T
    directions = states[:, 3:6] / np.linalg.norm(states[:, 3:6], axis=1, keepdims=True)
    return Ray(distance, origin + states[:, :3], directions, states[:, 6], solution.status == 1)


@dataclass
class _Medium:
    """The state is the way from the origin, n ŝ, and the excess path."""

    profile: Callable[[Reals], float]
    slope: Callable[[Reals], ArrayLike] | None
    origin: Reals
    difference: float
    evaluations: int = 0

    def index(self, position: Reals) -> float:
        value = self.profile(position)
        if not isinstance(value, float) or not 0 < value < math.inf:
            return number(f"the index at {position.tolist()}", value, "")
        return value

    def gradient(self, position: Reals) -> Reals:
        if self.slope is not None:
            return _vector("the gradient", self.slope(position), "1/m")
        ahead, behind = position + self.difference * _AXES, position - self.difference * _AXES
        rises = [self.index(a) - self.index(b) for a, b in zip(ahead, behind, strict=True)]
        # The steps as they were rounded, which matters far from the origin.
        steps = (ahead - behind).diagonal()
        if not steps.all():
            raise DomainError(
                "the ray is too short for its distance from the origin: give gradient"
            )
        gradient: Reals = np.array(rises) / steps
        return gradient

    def rates(self, distance: float, state: Reals) -> Reals:
        position, momentum = self.origin + state[:3], state[3:6]
        self.evaluations += 1
        if self.evaluations > MOST_EVALUATIONS:
            raise SizeError(
                f"the ray has taken {MOST_EVALUATIONS:,} evaluations, the most, for "
                f"{distance:.6g} m: the index is too rough, or the ray too long"
            )
        heading = momentum / math.hypot(*momentum)
        return np.concatenate([heading, self.gradient(position), [self.index(position) - 1]])

    def check_drift(self, states: Reals) -> None:
        drift = max(
            abs(math.hypot(*state[3:6]) / self.index(self.origin + state[:3]) - 1)
            for state in states
        )
        if drift > _DRIFT:
            message = (
                f"the ray breaks the eikonal equation by {drift:.2g}: the index jumps, "
                "feature_size is too large, or the gradient is not that of the index"
            )
            warn(AccuracyWarning(message))


def _vector(name: str, value: Any, unit: str) -> Reals:
    vector = reals(name, value, unit)
    if vector.shape != (3,):
        raise DomainError(f"{name} must have the shape (3,), not {vector.shape}")
    return vector


def _ending(until: Callable[[Reals], float], origin: Reals) -> Callable[[float, Reals], float]:
    def event(_: float, state: Reals) -> float:
        return until(origin + state[:3])

    vars(event).update(terminal=True, direction=1)
    return event
