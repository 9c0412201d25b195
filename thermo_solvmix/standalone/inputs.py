"""Checking what users pass to `SolventMixture`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..equations.elementwise import Values


def as_numbers(name: str, given: Any) -> Any:
    if hasattr(given, "units") or hasattr(given, "unit"):
        raise ValueError(f"{name} takes plain numbers in SI units, not a quantity with a unit")
    try:
        if given is None or isinstance(given, (str, bytes)) or np.iscomplexobj(given):
            raise TypeError
        return np.asarray(
            np.ma.filled(given.astype(float), np.nan) if np.ma.isMaskedArray(given) else given, dtype=float
        )
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or a regular array of numbers, got {given!r:.60}") from None


def positive(name: str, given: Any, unit: str) -> Values:
    """A float, or an array with at least one dimension."""
    if type(given) is float and 0.0 < given < math.inf:
        return given
    values = as_numbers(name, given)
    if values.size and not (values.min() > 0.0 and values.max() < math.inf):
        bad = values[~((values > 0.0) & np.isfinite(values))].flat[0]
        raise ValueError(f"the {name} must be positive and finite, in {unit}; got {bad}")
    return values if values.ndim else float(values)


def one_scale(zs: Any, ws: Any, Vfls: Any) -> tuple[str, Any]:
    if ws is None and Vfls is None and zs is not None:
        return "zs", zs
    if zs is None and Vfls is None and ws is not None:
        return "ws", ws
    if zs is None and ws is None and Vfls is not None:
        return "Vfls", Vfls
    raise ValueError("give exactly one composition: zs= (mole), ws= (mass) or Vfls= (volume fractions)")


def fractions(scale: str, given: Any, count: int) -> Any:
    """An array whose last axis is the component. A list of columns, such as pandas Series, is turned that way."""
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
    if not (total if type(total) is float else total.min()) > 0.0:
        raise ValueError(f"the fractions in {scale} sum to zero")
    return [amount / total for amount in moles]
