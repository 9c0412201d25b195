"""The scales of labels, which count by the volume of the finished liquid or by its refractive index."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT, WATER
from ..equations.elementwise import Fractions, Values, weighted_fractions, weighted_sum
from ..model.model import Model, tabulated_model
from ..model.options import Options
from ..packs.library import Library
from ..properties import DENSITY, REFRACTIVE_INDEX
from .inverse import solve_binary

T_LABEL = 293.15
"""Alcohol by volume and degrees Brix are defined at 20 °C."""
SUCROSE = "57-50-1"
MAX_BRIX = 85.0
"""Where refractometers' scales end."""
LABEL_SCALES = {"abv": "% by volume of the finished liquid at 20 °C", "molar": "mol/L", "brix": "°Brix"}


def molarities(model: Model, zs: Fractions, T: Values, P: float = P_AMBIENT) -> list[Values]:
    """Each component's concentration c_i = x_i ρ / M, in mol/L."""
    total = model.evaluator(DENSITY, zs)(T, P) / weighted_sum(zs, model.blend.MWs)
    return [z * total for z in zs]


def _per_mole(model: Model, scale: str, place: int) -> float:
    """What 1 mol/L of a component is on a scale: 1 on the molar one, and its volume in per cent on the abv one."""
    if scale == "abv" and place in model.solutes(DENSITY).places:
        raise ValueError(f"{name_of(model.blend.CASs[place])} is no liquid, and has no per cent by volume")
    return 1e5 * model.blend.liquids[place].volume(T_LABEL) if scale == "abv" else 1.0


def _syrup_index(library: Library, brix: Values) -> Values:
    """The refractive index at 20 °C of sucrose in water, at so many per cent by mass."""
    syrup = tabulated_model((SUCROSE, WATER), library, Options(predict=False))
    zs = weighted_fractions([brix, 100.0 - brix], [1.0 / MW for MW in syrup.blend.MWs])
    return syrup.evaluator(REFRACTIVE_INDEX, zs)(T_LABEL, P_AMBIENT)


def index_of_brix(model: Model, brix: float) -> float:
    """The refractive index at 20 °C that a refractometer shows as so many degrees."""
    if not 0.0 <= brix <= MAX_BRIX:
        raise ValueError(f"the Brix scale runs from 0 to {MAX_BRIX:g}, got {brix:g}")
    return float(_syrup_index(model.library, brix))


def on_label_scale(model: Model, scale: str, zs: Sequence[float], T: float) -> float:
    """A composition as a label gives it: the first component's abv or mol/L, or the whole liquid's degrees Brix.

    It is NaN where the scale has no such value.
    """
    try:
        if scale != "brix":
            return float(molarities(model, zs, T_LABEL if scale == "abv" else T)[0]) * _per_mole(model, scale, 0)
        index = float(model.evaluator(REFRACTIVE_INDEX, zs)(T_LABEL, P_AMBIENT))
    except ValueError:  # a solid has no volume of its own, or a refractive index is not known
        return math.nan
    grid = np.linspace(0.0, MAX_BRIX, 171)
    return float(np.interp(index + 1e-12, _syrup_index(model.library, grid), grid, math.nan, math.nan))


def _from_brix(model: Model, brix: float) -> list[float]:
    """The mole fractions of the weakest solution of the first component that a refractometer reads as `brix`."""
    if len(model.blend.CASs) != 2:
        raise ValueError("degrees Brix fix the composition of one solute in one solvent")
    per_mass = [1.0 / MW for MW in model.blend.MWs]

    def index(share: Values) -> Values:
        w = 0.01 * MAX_BRIX * share
        return model.evaluator(REFRACTIVE_INDEX, weighted_fractions([w, 1.0 - w], per_mass))(T_LABEL, P_AMBIENT)

    w = 0.01 * MAX_BRIX * solve_binary(index, index_of_brix(model, brix), "refractive index", "")[0]
    return weighted_fractions([w, 1.0 - w], per_mass)


def from_label_scale(model: Model, scale: str, amounts: Sequence[float], T: float, P: float = P_AMBIENT) -> list[float]:
    """Mole fractions from the amounts of all components but the last, which makes up the volume."""
    from scipy.optimize import brentq

    if scale == "brix":
        return _from_brix(model, amounts[0])
    wanted = [amount / _per_mole(model, scale, i) for i, amount in enumerate(amounts)]
    T, P = (T_LABEL, P_AMBIENT) if scale == "abv" else (T, P)
    if not any(wanted):
        return [*wanted, 1.0]

    def fractions(solutes: float) -> list[float]:
        return [*(solutes * amount / sum(wanted) for amount in wanted), 1.0 - solutes]

    def excess_concentration(solutes: float) -> float:
        return float(sum(molarities(model, fractions(solutes), T, P)[:-1])) / sum(wanted) - 1.0

    # Upwards, since a salt has no value near its own end.
    for low, high in pairwise([0.0, 0.01, 0.03, 0.1, 0.2, 0.35, 0.6, 1.0]):
        found = excess_concentration(high)
        if found > -1e-9:
            return fractions(brentq(excess_concentration, low, high, xtol=1e-13) if found > 0.0 else high)
    raise ValueError(f"no such mixture holds {' and '.join(f'{amount:g}' for amount in amounts)} {LABEL_SCALES[scale]}")
