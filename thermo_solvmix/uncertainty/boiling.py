"""How far to trust a bubble pressure, and what its model leaves out."""

import math
from collections.abc import Sequence
from itertools import combinations, permutations

from ..compounds.ions import component_ions
from ..compounds.names import critical_temperature, name_of, ordinary_form
from ..compounds.volatility import dimerises, is_gas, reaction
from ..equations.conditions import NEGLIGIBLE, WATER
from ..equations.elementwise import outside
from ..equilibrium.flash import flash_VF
from ..gibbs.parameters.profiles import T_SANE
from ..model.model import Model
from ..packs.entries import SOLVMIX, ActivityTerm, Pair
from ..properties import BUBBLE_PRESSURE, EXCESS_ENTHALPY, VAPOR_PRESSURE
from ..properties.in_thermo import ESTIMATED_METHODS, REFERENCE_METHODS
from ..pure.liquid import LN_NO_VAPOR, Liquid
from .budget import BASES
from .coverage import T_SLACK, frozen_note
from .explanation import Explanation, Part

IDEAL_VAPOR_LIMIT = 5e5  # Pa
PURE_ERRORS = {"reference": 0.006, "correlation": 0.025, "estimate": 0.3}
T_REACH = 30.0
"""The fit ties the change with temperature to the heat of mixing, so it holds this many kelvins beyond its rows."""
IDEAL_ERROR = 2.5
"""Of Gᴱ / (x1 x2 RT), for a pair without parameters."""
LABORATORY_ERROR, MEASURING_ERROR = 0.27, 0.043
"""What another laboratory adds to a measured pair: in Gᴱ / (x1 x2 RT), and in ln P."""
WELL_MEASURED = 300
"""So many points come from many laboratories, and halve both."""
PREDICTED_SCALES = {False: 0.8, True: 2.8}
"""Of a prediction's own error, without and with water."""
ION_ERROR = 1.5
"""Of ln P, for each unit of the mole fraction of ions, which the model does not count."""
DRIFT = 0.004  # of Gᴱ / (x1 x2 RT), for each kelvin outside the measured range


def _pure(liquid: Liquid, T: float) -> tuple[float, Part]:
    """A vapour pressure's relative error, and its origin."""
    name = (name_of(liquid.CAS),)
    if liquid.ln_vapor_pressure(T) <= LN_NO_VAPOR:
        return 0.0, Part(name, "measured", "does not evaporate", None, ())
    obj, curve = liquid.thermo_object(VAPOR_PRESSURE), liquid.curve(VAPOR_PRESSURE)
    method = getattr(obj, "thermo_method", obj.method) if curve else obj.method
    kind = "reference" if method in REFERENCE_METHODS else "estimate" if method in ESTIMATED_METHODS else "correlation"
    T_range = obj.T_limits.get(method, (T, T))
    if curve is None:
        error, part = (
            PURE_ERRORS[kind],
            Part(name, "predicted" if kind == "estimate" else "measured", kind, T_range, (f"thermo: {method}",)),
        )
    else:
        error, part = curve.error, Part(name, "measured", "fitted curve", curve.T_range, curve.sources)
        T_range = (
            curve.T_range
            if kind == "estimate"
            else (min(T_range[0], curve.T_range[0]), max(T_range[1], curve.T_range[1]))
        )
    thin = 0.02 * max(0.0, math.log(3e3) - liquid.ln_vapor_pressure(T))  # low pressures are hard to measure
    return math.hypot(error, thin, 0.0 if is_gas(liquid.CAS) else 0.003 * outside(T, T_range)), part


def _scatter(term: ActivityTerm | None) -> float:
    return 0.5 if term is not None and term.points >= WELL_MEASURED else 1.0


def _pair(CASs: Pair, term: ActivityTerm | None, T: float) -> tuple[float, Part]:
    names = tuple(map(name_of, CASs))
    if term is None:
        is_twin = ordinary_form(CASs[0]) == ordinary_form(CASs[1])
        return 0.0 if is_twin else IDEAL_ERROR, Part(names, "ideal", "Raoult's law", None, ())
    kinds = ", ".join(kind.replace("_", " ") for kind in term.kinds)
    origin = (
        f"NRTL fitted to {term.points} points of {kinds}" if term.points else f"NRTL from {kinds or 'a prediction'}"
    )
    # Heats of mixing alone leave the activity coefficients themselves to the prediction.
    basis = "predicted" if term.kinds == (EXCESS_ENTHALPY.name,) else term.basis
    if basis == "measured":
        error = math.hypot(term.error, LABORATORY_ERROR * _scatter(term))
    else:
        error = term.error * PREDICTED_SCALES[WATER in CASs]
    part = Part(names, basis, origin, term.T_range, term.sources)
    return math.hypot(error, DRIFT * outside(T, term.T_range)), part


def _uncounted_ions(CAS: str, components: int) -> int:
    """How many ions a dissolved component parts into, where the model sees one particle."""
    return 0 if components < 2 or is_gas(CAS) else sum((component_ions(CAS) or {}).values())


def omissions(CASs: Sequence[str], T: float, P: float) -> list[str]:
    """What the model leaves out for these components at this state; each puts the state out of range."""
    notes = []
    if P > IDEAL_VAPOR_LIMIT:
        notes.append("the vapour is taken as an ideal gas, which it is not above a few bar")
    if not T_SANE[0] <= T <= T_SANE[1] and len(CASs) > 1:
        notes.append("the activity coefficients hold from {:g} to {:g} K".format(*T_SANE))
    for CAS in CASs:
        if not is_gas(CAS) and (critical_temperature(CAS) or math.inf) < T:
            notes.append(f"{name_of(CAS)} is above its critical temperature")
        if _uncounted_ions(CAS, len(CASs)):
            notes.append(f"{name_of(CAS)} counts as one particle, so its ions lower the vapour pressure more than this")
    notes += [
        f"{name_of(a)} and {name_of(b)} {how}, and reactions are left out"
        for a, b in permutations(CASs, 2)
        if (how := reaction(a, b))
    ]
    return notes


def explain_bubble_pressure(model: Model, T: float, zs: Sequence[float]) -> Explanation:
    state = flash_VF(model.solution, zs, 0.0, T=T)
    assert state.vapor is not None
    ys, CASs = state.vapor.zs, model.blend.CASs
    present = [i for i, z in enumerate(zs) if z]
    counted = [i for i in present if max(zs[i], ys[i]) > NEGLIGIBLE]
    terms = [model.solution.terms.get(places) for places in combinations(counted, 2)]
    impurity = min(1.0, 50.0 * (1.0 - min(max(zs), max(ys))))  # a trace leaves the pure liquid's interval
    measuring = MEASURING_ERROR * max(map(_scatter, terms), default=0.0)
    errors, pures, pairs = [impurity * math.hypot(measuring, 0.022 * state.P / IDEAL_VAPOR_LIMIT)], [], []
    for i in counted:
        error, part = _pure(model.blend.liquids[i], T)
        errors += [ys[i] * error, ION_ERROR * zs[i] * _uncounted_ions(CASs[i], len(counted))]
        pures.append(part)
    for (i, j), term in zip(combinations(counted, 2), terms):
        error, part = _pair((CASs[i], CASs[j]), term, T)
        # By how much ln P moves with a pair's Gᴱ / (x1 x2 RT). Without parameters the vapour is in doubt too.
        leverage = ys[i] * zs[j] + ys[j] * zs[i] - zs[i] * zs[j]
        errors.append(error * (leverage if term else max(abs(leverage), zs[i] * zs[j])))
        pairs.append(part)
    beyond = omissions([CASs[i] for i in counted], T, state.P)
    freezes_at = model.freezing.known_temperature(zs, above=T)
    if frozen := bool(freezes_at - T_SLACK > T):
        beyond.append(frozen_note(freezes_at))
    for part in pairs or pures:
        if part.T_range and outside(T, part.T_range) > T_REACH:
            beyond.append("{} is known from {:.0f} to {:.0f} K".format(" + ".join(part.components), *part.T_range))
    notes = [
        f"{name_of(CASs[i])} forms dimers in the vapour, which the model leaves out"
        for i in counted
        if dimerises(CASs[i])
    ]
    if len(state.liquids) > 1:
        notes.append("the liquid is two, and this is the pressure over both")
    return Explanation(
        property=BUBBLE_PRESSURE.name,
        value=state.P,
        unit=BUBBLE_PRESSURE.unit,
        uncertainty=state.P * math.expm1(math.hypot(*errors)),
        basis=max((part.basis for part in pairs or pures), key=BASES.index),
        method=SOLVMIX,
        in_range=not beyond,
        sources=tuple(dict.fromkeys(source for part in (*pairs, *pures) for source in part.sources)),
        T=T,
        pairs=tuple(pairs),
        pures=tuple(pures),
        notes=(*beyond, *notes),
        splits=len(state.liquids) > 1,
        frozen=frozen,
    )
