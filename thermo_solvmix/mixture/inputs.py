"""Checking what users pass to `SolventMixture`."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..equations.elementwise import Array, Values, extremes

Amounts: TypeAlias = ArrayLike
"""A composition as users give it: the component is the last axis, and the sum need not be 1."""
VfTP: TypeAlias = tuple[float | None, float | None]
"""The temperature in K and the pressure in Pa at which volumes were measured out; None for those of the call."""
GivenSalts: TypeAlias = Mapping[str, ArrayLike]


def as_numbers(name: str, given: ArrayLike | None) -> Array:
    """What a user gave as an array of floats, with masked items as NaN, or a `ValueError` that names it."""
    if hasattr(given, "units") or hasattr(given, "unit"):
        raise ValueError(f"{name} takes plain numbers in SI units, not a quantity with a unit")
    try:
        if given is None or isinstance(given, (str, bytes)) or np.iscomplexobj(given):
            raise TypeError
        if isinstance(given, np.ma.MaskedArray):
            return np.ma.filled(given.astype(float), np.nan)
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or a regular array of numbers, got {given!r:.60}") from None


def positive(name: str, given: ArrayLike, unit: str) -> Values:
    """A user's positive number as a float, or several as an array. A temperature or pressure may carry its unit."""
    if type(given) is float and 0.0 < given < math.inf:
        return given
    if unit in ("K", "Pa") and hasattr(given, "m_as"):
        try:
            given = given.m_as(unit)
        except TypeError:  # pint's error for another dimension is one
            raise ValueError(f"the {name} must be in {unit} or a unit like it; got {given!r:.60}") from None
    values = as_numbers(name, given)
    if values.size and not (values.min() > 0.0 and values.max() < math.inf):
        bad = values[~((values > 0.0) & np.isfinite(values))].flat[0]
        raise ValueError(f"the {name} must be positive and finite, in {unit}; got {bad}")
    return values if values.ndim else float(values)


def one_scale(zs: Amounts | None, ws: Amounts | None, Vfls: Amounts | None) -> tuple[str, Amounts]:
    """The name and the value of the one composition that was given."""
    if ws is None and Vfls is None and zs is not None:
        return "zs", zs
    if zs is None and Vfls is None and ws is not None:
        return "ws", ws
    if zs is None and ws is None and Vfls is not None:
        return "Vfls", Vfls
    raise ValueError("give exactly one composition: zs= (mole), ws= (mass) or Vfls= (volume fractions)")


def fractions(scale: str, given: Amounts, count: int) -> Array:
    """A user's composition as an array whose last axis is the component. A list of pandas columns is turned so."""
    if isinstance(given, (list, tuple)) and any(hasattr(item, "iloc") for item in given):
        values = np.stack(np.broadcast_arrays(*(as_numbers(scale, item) for item in given)), axis=-1)
    else:
        values = as_numbers(scale, given)
    if values.ndim == 0 or values.shape[-1] != count:
        raise ValueError(
            f"{scale} has the wrong length: its last axis needs one fraction for each of the {count} components, "
            f"but its shape is {values.shape}"
        )
    if values.size and not (values.min() >= 0.0 and values.max() < math.inf):
        kind = "NaN" if np.isnan(values).any() else "negative" if values.min() < 0.0 else "infinite"
        raise ValueError(f"a fraction in {scale} is {kind}")
    return values


def mole_fractions(scale: str, columns: Sequence[Values], per_mole: Sequence[Values]) -> list[Values]:
    """Normalised mole fractions from amounts, given the amount in one mole of each component."""
    moles = [column / size for column, size in zip(columns, per_mole)]
    total = sum(moles[1:], moles[0])
    if not extremes(total)[0] > 0.0:
        raise ValueError(f"the fractions in {scale} sum to zero")
    return [amount / total for amount in moles]


def volume_conditions(T: Values, P: Values, Vf_TP: VfTP | None) -> tuple[Values, Values]:
    """The temperature and pressure at which volume fractions were measured out."""
    if Vf_TP is None:
        return T, P
    if (
        not isinstance(Vf_TP, (tuple, list))
        or len(Vf_TP) != 2
        or any(np.ndim(item) for item in Vf_TP if item is not None)
    ):
        raise ValueError(f"Vf_TP is one (T, P), either of which may be None; got {Vf_TP!r}")
    return (
        T if Vf_TP[0] is None else positive("temperature in Vf_TP", Vf_TP[0], "K"),
        P if Vf_TP[1] is None else positive("pressure in Vf_TP", Vf_TP[1], "Pa"),
    )
