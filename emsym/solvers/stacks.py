"""A plane wave on a stack of flat layers, by the matrices of the chapter on multilayers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from emsym.formulas import DomainError
from emsym.formulas.runtime.arguments import is_labelled, is_list
from emsym.formulas.runtime.definition import Domain
from emsym.solvers.arguments import (
    MOST_POINTS,
    NONNEGATIVE,
    POSITIVE,
    Phasors,
    Reals,
    aligned_by_label,
    blocks,
    common_shape,
    phasors,
    reals,
    require_at_most,
)

MOST_LAYERS = 100_000
MOST_CROSSINGS = 10**10
INCIDENCE = Domain(0, math.pi / 2, open_low=False, open_high=False)
_IS_TM = {"te": False, "s": False, "tm": True, "p": True}
#: So many points are worked on at a time, to stay in the cache.
_TILE = 8192
#: The fields are scaled back to about 1 after so many layers, long before they could overflow.
_RESCALE = 4


@dataclass(frozen=True, eq=False)
class StackResponse:
    """`r` and `t` are ratios of electric fields. The others are shares of the incident power.

    `r` is taken at the first face and `t` at the last, both over the incident field at the first.
    """

    r: Phasors
    t: Phasors
    reflectance: Reals
    transmittance: Reals
    absorptance: Reals


def multilayer(
    wavelength: ArrayLike,
    eps_r: ArrayLike | Sequence[ArrayLike],
    thickness: ArrayLike | Sequence[ArrayLike],
    theta: ArrayLike = 0,
    polarisation: str = "TE",
) -> StackResponse:
    """Reflection and transmission by layers that are not magnetic.

    `eps_r` lists the media in the order in which the wave meets them, with the two half-spaces at
    its ends. `thickness` lists the layers between those. Each entry of either may be an array. They
    broadcast with the `wavelength` in the vacuum, and with the angle `theta` in the first medium.

    >>> coated = multilayer(550e-9, [1, 1.38**2, 1.52**2], [550e-9 / 4 / 1.38])
    >>> print(f"{coated.reflectance:.4f}")
    0.0126
    """
    if not isinstance(polarisation, str) or polarisation.lower() not in _IS_TM:
        raise DomainError(f'polarisation must be "TE" or "TM", not {polarisation!r:.60}')
    media = _entries("eps_r", eps_r, _permittivities)
    layers = _entries("thickness", thickness, _lengths)
    if len(media) < 2:
        raise DomainError("eps_r must list at least the two half-spaces")
    if len(media) != len(layers) + 2:
        raise DomainError(
            f"eps_r lists {len(media)} media, so thickness must list {len(media) - 2}, not "
            f"{len(layers)}: the two half-spaces have none"
        )
    given = {"wavelength": wavelength, "theta": theta, **media, **layers}
    given = dict(zip(given, aligned_by_label(**given), strict=True))
    arrays: dict[str, NDArray[Any]] = {
        "wavelength": reals("wavelength", given["wavelength"], "m", POSITIVE),
        "theta": reals("theta", given["theta"], "rad", INCIDENCE),
        **{name: _permittivities(name, given[name]) for name in media},
        **{name: _lengths(name, given[name]) for name in layers},
    }
    for name in media:
        _require_passive(name, arrays[name])
    if arrays["eps_r[0]"].imag.any() or (arrays["eps_r[0]"].real <= 0).any():
        raise DomainError("eps_r[0] must be real and positive: the wave arrives through it")
    shape = common_shape("points", MOST_POINTS, **{name: a for name, a in arrays.items() if a.ndim})
    require_at_most("crossings of a layer", len(layers) * math.prod(shape), MOST_CROSSINGS)

    r, t = np.empty(shape, complex), np.empty(shape, complex)
    transmittance = np.empty(shape)
    with np.errstate(all="ignore"):
        for tile in _tiles(shape):
            lengths, angles, *stack = (_within(tile, array) for array in arrays.values())
            r[tile], t[tile], transmittance[tile] = _solve(
                2 * math.pi / lengths,
                angles,
                stack[: len(media)],
                stack[len(media) :],
                _IS_TM[polarisation.lower()],
            )
    if not (np.isfinite(r).all() and np.isfinite(t).all()):
        raise DomainError("eps_r, or thickness over wavelength, is beyond the range of floats")
    # Rounding must not make a share negative, or greater than 1.
    reflectance = np.minimum(r.real**2 + r.imag**2, 1)
    transmittance = np.minimum(transmittance, 1)
    absorptance = np.maximum(1 - reflectance - transmittance, 0)
    return StackResponse(r[()], t[()], reflectance, transmittance, absorptance)


def _permittivities(name: str, value: Any) -> Phasors:
    return phasors(name, value, "", MOST_POINTS)


def _lengths(name: str, value: Any) -> Reals:
    return reals(name, value, "m", NONNEGATIVE)


def _entries(name: str, value: Any, read: Callable[[str, Any], NDArray[Any]]) -> dict[str, Any]:
    """The items along the first axis, by their names. Those of a list may differ in shape."""
    if not (is_list(value) or (is_labelled(value) and value.ndim)):
        value = np.atleast_1d(read(name, value))
    require_at_most(f"entries in {name}", len(value), MOST_LAYERS)
    return {f"{name}[{n}]": value[n] for n in range(len(value))}


def _require_passive(name: str, eps_r: Phasors) -> None:
    if (eps_r.imag > 0).any():
        raise DomainError(
            f"{name} has a positive imaginary part, which is gain under exp(+jωt); "
            "for a table of n + ik, use formulas.permittivity_from_index"
        )
    if not eps_r.all():
        raise DomainError(f"{name} must not be zero")


def _tiles(shape: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    """Boxes of about `_TILE` points that fill the shape."""
    steps, room = [], _TILE
    for length in reversed(shape):
        steps.append(max(min(length, room), 1))
        room //= steps[-1]
    return product(*map(blocks, shape, reversed(steps)))


def _within(tile: tuple[slice, ...], array: NDArray[Any]) -> NDArray[Any]:
    """Its part in the tile, still of length 1 along the axes on which it does not vary."""
    parts = zip(tile[len(tile) - array.ndim :], array.shape, strict=True)
    box: tuple[Any, ...] = (*(part if length > 1 else slice(None) for part, length in parts), ...)
    return np.asarray(array[box])


def _solve(
    k_0: Reals, theta: Reals, media: list[Phasors], layers: list[Reals], is_tm: bool
) -> tuple[Phasors, Phasors, Reals]:
    """Carries the two tangential fields from the back of the stack to its front.

    `u` is the field that lies wholly along the faces: the electric one for TE, and the magnetic
    one for TM. `w` is the other, scaled so that it is y u in a wave that runs forward.
    """
    front, *inner, back = media
    sin_2, cos_2 = np.sin(theta) ** 2, np.cos(theta) ** 2

    def wave_in(eps_r: Phasors) -> tuple[Phasors, Phasors]:
        """The wavenumber across the layers, over k₀, and y."""
        # In this form, grazing incidence and a weak contrast keep their digits.
        q = _decaying_root((eps_r - front) * sin_2 + eps_r * cos_2)
        return q, q / eps_r if is_tm else q

    y_front, y_back = wave_in(front)[1].real, wave_in(back)[1]
    u: Any = 1.0
    w: Any = y_back
    nepers: Any = 0.0
    for count, (eps_r, depth) in enumerate(zip(inner[::-1], layers[::-1], strict=True), start=1):
        q, y = wave_in(eps_r)
        cosine, sine, loss = _damped_cos_sin(q, k_0 * depth)
        upper = sine * (1j / y)
        if not q.all():
            # At the layer's own critical angle, sin(q k₀ d)/q has this limit.
            upper = np.where(q == 0, 1j * k_0 * depth * (eps_r if is_tm else 1), upper)
        u, w = cosine * u + upper * w, sine * (1j * y) * u + cosine * w
        nepers = nepers + loss
        if count % _RESCALE == 0:
            size = np.abs(u) + np.abs(w)
            shrink = 1 / size
            u, w, nepers = u * shrink, w * shrink, nepers + np.log(size)
    incident = y_front * u + w
    passed = 2 * y_front * np.exp(-nepers) / incident
    transmittance = np.abs(y_back.real) / y_front * np.abs(passed) ** 2
    if is_tm:
        passed = passed * (np.sqrt(front) / _decaying_root(back))
    return (y_front * u - w) / incident, passed, transmittance


def _decaying_root(square: Phasors) -> Phasors:
    root = np.sqrt(square)
    return np.where(root.imag > 0, -root, root)


def _damped_cos_sin(q: Phasors, path: Reals) -> tuple[Any, Any, Any]:
    """cos δ and sin δ for δ = q × path, both over exp|Im δ|, and that exponent.

    With the growth taken out, an opaque layer cannot overflow.
    """
    # One tangent of the half angle is much quicker than a sine and a cosine.
    half = np.tan(q.real / 2 * path)
    twice = 2 / (1 + half * half)
    cosine, sine = twice - 1, twice * half
    if not q.imag.any():
        return cosine, sine, 0.0
    loss = -q.imag * path
    sinh = np.expm1(-2 * loss) / -2
    cosh = 1 - sinh
    return _complex(cosine * cosh, sine * sinh), _complex(sine * cosh, -cosine * sinh), loss


def _complex(real: Reals, imaginary: Reals) -> Phasors:
    value = np.empty(np.shape(real), complex)
    value.real, value.imag = real, imaginary
    return value
