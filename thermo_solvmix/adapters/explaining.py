"""`explain` for thermo's objects: it describes the number that the object gives, or says that they differ."""

import math
import warnings
from dataclasses import replace

import thermo

from ..equations.elementwise import weighted_sum
from ..errors import RangeWarning
from ..mixture.solvent_mixture import SolventMixture
from ..packs.entries import SOLVMIX
from ..properties import BUBBLE_PRESSURE, DENSITY, FREEZING_POINT, Property, explainable
from ..properties.in_thermo import ThermoObject
from ..pure.thermo_objects import molar_mass
from ..uncertainty.assessment import explain_state
from ..uncertainty.explanation import Explanation
from ..uncertainty.pressure import MAX_PRESSURE
from .containers import settings_of
from .mixture_properties import ModelProperty
from .phases import GibbsExcessExtension

SAME = 2e-5
"""Two values this near count as the same: tables and a bar or so of pressure make no difference worth a note."""


def _liquid_state(obj: ThermoObject) -> tuple[ThermoObject, list[str], list[float]]:
    """For one of thermo's objects: what holds its property objects, its components, and its liquid's fractions."""
    if isinstance(obj, thermo.Mixture):
        if getattr(obj, "phase", None) in ("g", "s"):
            raise ValueError(f"this mixture holds no liquid at {obj.T:g} K and {obj.P:g} Pa")
        return obj, obj.CASs, obj.zs if getattr(obj, "xs", None) is None else obj.xs
    if isinstance(obj, thermo.EquilibriumState):
        if obj.liquid_count != 1:
            advice = "; explain one of them, such as state.liquid0" if obj.liquid_count else ""
            raise ValueError(f"this flash result has {obj.liquid_count or 'no'} liquid phases{advice}")
        return obj.correlations, obj.constants.CASs, obj.liquid0.zs
    if isinstance(obj, thermo.Phase):
        if getattr(obj, "assigned_phase", obj.force_phase or "l") != "l":
            raise ValueError("this phase is not a liquid")
        if getattr(obj, "constants", None) is not None:
            return obj.correlations, obj.constants.CASs, obj.zs
        CASs = [pure.CASRN for pure in getattr(obj, "VaporPressures", ())]
        if CASs:
            return None, CASs, obj.zs
        raise ValueError("this phase does not know its components; take it from a flash result")
    raise TypeError(f"explain takes a Mixture, a liquid phase or a flash result, not {type(obj).__name__}")


def _own_value(obj: ThermoObject, holder: ThermoObject, prop: Property, zs: list[float]) -> float | None:
    """The value in SI units that one of thermo's objects itself gives for its liquid; None if it has none."""
    if prop is DENSITY and not isinstance(obj, thermo.Mixture):  # a phase has a volume of its own
        liquid: ThermoObject = getattr(obj, "liquid0", obj)
        if isinstance(liquid, thermo.GibbsExcessLiquid) and not liquid.VolumeLiquids and not _has_model_volume(liquid):
            return None
        MWs = holder.constants.MWs if holder else [molar_mass(pure) for pure in liquid.VaporPressures]
        return prop.thermo_unit.from_thermo(liquid.V(), weighted_sum(zs, MWs))
    mixer: ThermoObject = getattr(holder, prop.thermo_mixture.name, None)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # the notes say the same
        quantity = None if mixer is None else mixer.mixture_property(obj.T, obj.P, zs)
    return None if quantity is None else prop.thermo_unit.from_thermo(quantity, weighted_sum(zs, mixer.MWs))


def _has_model_volume(liquid: ThermoObject) -> bool:
    return isinstance(liquid, GibbsExcessExtension) and liquid.uses_model()


def _why_different(obj: ThermoObject, adapter: object, prop: Property) -> str:
    """Why one of thermo's objects gives another value than the model, as the end of a sentence."""
    liquid: ThermoObject = getattr(obj, "liquid0", obj)
    if prop is DENSITY and not isinstance(obj, thermo.Mixture):
        if _has_model_volume(liquid):
            return "a GibbsExcessLiquid leaves out the compression by the pressure"
        if not isinstance(liquid, thermo.GibbsExcessLiquid):
            return "this phase's volume is that of its own equation"
        if not isinstance(liquid, GibbsExcessExtension):
            return "the plugin is not attached to this phase"
    if isinstance(adapter, ModelProperty):
        return f"it is set to thermo's method {adapter.method}"
    return "the plugin is not attached to it"


def _noted(explanation: Explanation, note: str) -> Explanation:
    return replace(explanation, notes=(*explanation.notes, note))


def _by_adapter(adapter: ModelProperty, T: float, P: float, zs: list[float]) -> Explanation:
    """The explanation of what an attached mixture object gives, widened where that ignores a high pressure."""
    prop = adapter.prop
    method = adapter.own_method() or SOLVMIX
    found = explain_state(adapter._model, prop, T, adapter.pressure(P), zs, method)
    if adapter.pressure(P) != P and P > MAX_PRESSURE and prop.responds_to_pressure:
        real = explain_state(adapter._model, prop, T, P, zs, method)
        note = (
            f"this object ignores the pressure, as thermo's does; at {P:g} Pa the model gives "
            f"{real.value:.4g} {prop.unit} (set correct_pressure_pure on its {prop.thermo_mixture.name})"
        )
        widened = abs(real.value - found.value) + real.uncertainty
        found = replace(_noted(found, note), uncertainty=widened, in_range=False)
    return found if SOLVMIX in adapter.all_methods or method != SOLVMIX else replace(found, method=str(adapter.method))


def _solvent_mixture(holder: ThermoObject, CASs: list[str]) -> SolventMixture:
    """A `SolventMixture` with the settings that one of thermo's objects was attached with."""
    library, options = settings_of(holder)
    return SolventMixture(CASs, predict=options.predict, library=library)


def _explain_bubble_pressure(obj: ThermoObject) -> Explanation:
    """The model's bubble pressure for a thermo object's state, with a note if the object's own differs."""
    if isinstance(obj, thermo.Mixture):  # `Pbubble` is that of the whole composition
        holder = obj
        CASs = obj.CASs
        zs = obj.zs
        own = obj.Pbubble
    else:
        liquid = obj.liquid0 if isinstance(obj, thermo.EquilibriumState) and obj.liquid_count else obj
        holder, CASs, zs = _liquid_state(liquid)
        own = sum(liquid.fugacities()) if isinstance(liquid, thermo.GibbsExcessLiquid) else None
    found = _solvent_mixture(holder, CASs).explain(BUBBLE_PRESSURE.name, obj.T, zs)
    if own is not None and math.isclose(own, found.value, rel_tol=SAME):
        return found
    gives = "" if own is None else f", and gives {own:.6g} Pa"
    return _noted(found, f"the object itself differs{gives}: it has an equilibrium model of its own for this state")


def explain_object(obj: ThermoObject, name: str) -> Explanation:
    """The model's value of a property for one of thermo's objects, with a note if the object gives another."""
    if name == BUBBLE_PRESSURE.name:
        return _explain_bubble_pressure(obj)
    if name == FREEZING_POINT.name:
        holder, CASs, zs = (obj, obj.CASs, obj.zs) if isinstance(obj, thermo.Mixture) else _liquid_state(obj)
        return _solvent_mixture(holder, CASs).explain(name, zs=zs)
    prop = explainable(name)
    holder, CASs, fractions = _liquid_state(obj)
    zs = [float(z) for z in fractions]
    adapter = getattr(holder, prop.thermo_mixture.name, None)
    if holder is None and prop is DENSITY and _has_model_volume(obj):
        adapter = obj.solvmix_volume
    if isinstance(adapter, ModelProperty):
        found = _by_adapter(adapter, float(obj.T), float(obj.P), zs)
    else:
        found = SolventMixture(CASs).explain(name, obj.T, zs, P=obj.P)
    own = _own_value(obj, holder, prop, zs)
    if own is not None and math.isclose(own, found.value, rel_tol=SAME):
        return found
    gives = "no value" if own is None else f"{own:.6g} {prop.unit}".rstrip()
    return _noted(found, f"the object itself differs, and gives {gives}: {_why_different(obj, adapter, prop)}")
