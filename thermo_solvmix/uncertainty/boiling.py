"""How far to trust a bubble pressure, and what its model leaves out.

The errors are 95 % half-widths. They were chosen by trial, so that the intervals of `solvmix bank
validate-equilibrium` hold their share of the rows. Those of a pair are in g = Gᴱ / (x1 x2 RT).
"""

import math
from collections.abc import Sequence
from itertools import combinations, permutations

from ..compounds.ions import component_ions
from ..compounds.names import critical_temperature, name_of, ordinary_form
from ..compounds.volatility import dimerises, is_gas, reaction
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import covering, outside
from ..equilibrium.flash import Phases, flash_VF
from ..gibbs.protocols import T_ACTIVITIES, Vapor
from ..model.model import Model
from ..packs.entries import SOLVMIX, ActivityTerm, Pair
from ..properties import BUBBLE_PRESSURE, EXCESS_ENTHALPY, VAPOR_PRESSURE
from ..properties.in_thermo import method_kind
from ..pure.liquid import LN_NO_VAPOR, Liquid
from .budget import weakest_basis
from .coverage import T_SLACK, frozen_note
from .explanation import Explanation, Part, all_sources

PURE_ERRORS = {"reference": 0.006, "correlation": 0.025, "estimate": 0.3}
"""The relative error of a vapour pressure, by the kind of thermo's method."""
PURE_DRIFT = 0.003
"""What that gains for each kelvin outside the method's range."""
LOW_PRESSURE = 3e3
LOW_PRESSURE_ERROR = 0.02
"""Low vapour pressures are hard to measure: each factor of e below this many Pa adds that error."""
T_MARGIN = 30.0
"""The fit ties the change with temperature to the heat of mixing, so it holds this many kelvins beyond its rows."""
PAIR_DRIFT = 0.004
"""What a pair's error in g gains for each kelvin outside its measured range."""
IDEAL_ERROR = 2.5
"""The error in g of a pair without parameters."""
LABORATORY_ERROR = 0.27
MEASURING_ERROR = 0.043
"""What another laboratory adds to a measured pair: in g, and in ln P."""
WELL_MEASURED = 300
"""A pair with so many points has them from many laboratories, which halves what the next one adds."""
PREDICTED_FACTOR = 0.8
PREDICTED_AQUEOUS_FACTOR = 2.8
"""The factors on a prediction's own error, without water and with it."""
VAPOR_ERROR = 0.022
"""The error in ln P at the highest pressure that the vapour's model holds for, and in proportion below."""
ION_ERROR = 1.5
"""The error in ln P for each unit of the mole fraction of ions, which the model does not count."""


def _pure(liquid: Liquid, T: float) -> tuple[float, Part]:
    """The relative error of a pure liquid's vapour pressure, and where the value comes from."""
    name = (name_of(liquid.CAS),)
    ln_Psat = liquid.ln_vapor_pressure(T)
    if ln_Psat <= LN_NO_VAPOR:
        return 0.0, Part(name, "measured", "does not evaporate", None, ())
    obj = liquid.thermo_object(VAPOR_PRESSURE)
    curve = liquid.curve(VAPOR_PRESSURE)
    method = getattr(obj, "thermo_method", obj.method) if curve else obj.method
    kind = method_kind(method)
    T_range = obj.T_limits.get(method, (T, T))
    if curve is None:
        error = PURE_ERRORS[kind]
        part = Part(name, "predicted" if kind == "estimate" else "measured", kind, T_range, (f"thermo: {method}",))
    else:
        error = curve.error
        part = Part(name, "measured", "fitted curve", curve.T_range, curve.sources)
        T_range = curve.T_range if kind == "estimate" else covering(T_range, curve.T_range)
    when_low = LOW_PRESSURE_ERROR * max(0.0, math.log(LOW_PRESSURE) - ln_Psat)
    # A gas's Henry constant is fitted on top of its extrapolated vapour pressure.
    drift = 0.0 if is_gas(liquid.CAS) else PURE_DRIFT * outside(T, T_range)
    return math.hypot(error, when_low, drift), part


def _laboratory_factor(term: ActivityTerm | None) -> float:
    """The factor on what another laboratory adds to a pair's error: a half if many have measured it."""
    return 0.5 if term is not None and term.points >= WELL_MEASURED else 1.0


def _pair(CASs: Pair, term: ActivityTerm | None, T: float) -> tuple[float, Part]:
    """The error of a pair's Gᴱ / (x1 x2 RT), and where its parameters come from."""
    names = tuple(map(name_of, CASs))
    if term is None:
        are_isotopes = ordinary_form(CASs[0]) == ordinary_form(CASs[1])
        return 0.0 if are_isotopes else IDEAL_ERROR, Part(names, "ideal", "Raoult's law", None, ())
    # Heats of mixing alone leave the activity coefficients themselves to the prediction.
    basis = "predicted" if term.kinds == (EXCESS_ENTHALPY.name,) else term.basis
    if basis == "measured":
        error = math.hypot(term.error, LABORATORY_ERROR * _laboratory_factor(term))
    else:
        error = term.error * (PREDICTED_AQUEOUS_FACTOR if WATER in CASs else PREDICTED_FACTOR)
    part = Part(names, basis, term.origin, term.T_range, term.sources)
    return math.hypot(error, PAIR_DRIFT * outside(T, term.T_range)), part


def _uncounted_ions(CAS: str, components: int) -> int:
    """How many ions a dissolved component parts into, where the model sees one particle."""
    return 0 if components < 2 or is_gas(CAS) else sum((component_ions(CAS) or {}).values())


def omissions(vapor: Vapor, CASs: Sequence[str], T: float, P: float) -> list[str]:
    """What the model leaves out for these components at this state; each puts the state out of range."""
    notes = []
    if vapor.P_max < P:
        notes.append(vapor.limitation)
    if not T_ACTIVITIES[0] <= T <= T_ACTIVITIES[1] and len(CASs) > 1:
        notes.append("the activity coefficients hold from {:g} to {:g} K".format(*T_ACTIVITIES))
    for CAS in CASs:
        if not is_gas(CAS) and (critical_temperature(CAS) or math.inf) < T:
            notes.append(f"{name_of(CAS)} is above its critical temperature")
        if _uncounted_ions(CAS, len(CASs)):
            notes.append(f"{name_of(CAS)} counts as one particle, so its ions lower the vapour pressure more than this")
    for first, second in permutations(CASs, 2):
        how = reaction(first, second)
        if how:
            notes.append(f"{name_of(first)} and {name_of(second)} {how}, and reactions are left out")
    return notes


def _budget(
    model: Model, state: Phases, zs: Sequence[float], counted: list[int]
) -> tuple[float, list[Part], list[Part]]:
    """The error in ln P of a bubble point, and the origins of the pairs and the pure liquids at the `counted` places.

    A pure liquid's error counts by its share y_i of the vapour, and a pair's by ∂ ln P/∂g = y_i x_j + y_j x_i − x_i
    x_j.
    """
    assert state.vapor is not None
    ys = state.vapor.zs
    CASs = model.blend.CASs
    terms = {places: model.activity_terms.get(places) for places in combinations(counted, 2)}
    measuring = MEASURING_ERROR * max(map(_laboratory_factor, terms.values()), default=0.0)
    of_vapor = VAPOR_ERROR * state.P / model.solution.vapor.P_max
    mixedness = min(1.0, 50.0 * (1.0 - min(max(zs), max(ys))))  # from 2 % on; a trace leaves the pure interval
    errors = [mixedness * math.hypot(measuring, of_vapor)]
    pures = []
    for i in counted:
        error, part = _pure(model.blend.liquids[i], state.T)
        errors += [ys[i] * error, ION_ERROR * zs[i] * _uncounted_ions(CASs[i], len(counted))]
        pures.append(part)
    pairs = []
    for (i, j), term in terms.items():
        error, part = _pair((CASs[i], CASs[j]), term, state.T)
        sensitivity = ys[i] * zs[j] + ys[j] * zs[i] - zs[i] * zs[j]
        if term is None:  # then the vapour's composition is in doubt too
            sensitivity = max(abs(sensitivity), zs[i] * zs[j])
        errors.append(error * sensitivity)
        pairs.append(part)
    return math.hypot(*errors), pairs, pures


def explain_bubble_pressure(model: Model, T: float, zs: Sequence[float]) -> Explanation:
    """The bubble pressure of a liquid with these mole fractions, with its interval, its sources and its notes."""
    state = flash_VF(model.solution, zs, 0.0, T=T)
    assert state.vapor is not None
    counted = [i for i, (z, y) in enumerate(zip(zs, state.vapor.zs)) if z and max(z, y) > NEGLIGIBLE]
    CASs = [model.blend.CASs[i] for i in counted]
    error, pairs, pures = _budget(model, state, zs, counted)

    beyond = omissions(model.solution.vapor, CASs, T, state.P)
    freezes_at = model.freezing.known_temperature(zs, above=T)
    frozen = bool(freezes_at - T_SLACK > T)
    if frozen:
        beyond.append(frozen_note(freezes_at))
    for part in pairs or pures:
        if part.T_range and outside(T, part.T_range) > T_MARGIN:
            beyond.append("{} is known from {:.0f} to {:.0f} K".format(" + ".join(part.components), *part.T_range))
    notes = [f"{name_of(CAS)} forms dimers in the vapour, which the model leaves out" for CAS in CASs if dimerises(CAS)]
    if len(state.liquids) > 1:
        notes.append("the liquid is two, and this is the pressure over both")
    return Explanation(
        property=BUBBLE_PRESSURE.name,
        value=state.P,
        unit=BUBBLE_PRESSURE.unit,
        uncertainty=state.P * math.expm1(error),
        basis=weakest_basis(pairs or pures),
        method=SOLVMIX,
        in_range=not beyond,
        sources=all_sources([*pairs, *pures]),
        T=T,
        pairs=tuple(pairs),
        pures=tuple(pures),
        notes=(*beyond, *notes),
        splits=len(state.liquids) > 1,
        frozen=frozen,
    )
