"""The entry points for users: `register`, `attach` and `explain`.

The adapters are imported inside the functions, after the check that this thermo can carry them.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

import thermo

from ..confidence.budget import explain_state
from ..confidence.explanation import Explanation
from ..equations.conditions import P_AMBIENT
from ..model.selection import DEFAULT_RULE, Options
from ..packs.entries import SOLVMIX
from ..packs.library import current_library
from ..properties import PROPERTIES, property_named
from ..properties.facts import ThermoObject
from ..standalone.solvent_mixture import SolventMixture
from .compatibility import check_thermo

Attachable = TypeVar("Attachable")


def _switch_on(rule: str, predict: bool) -> Options | None:
    check_thermo()
    options = Options(rule, predict)
    current_library()  # a broken pack warns here, not in the middle of thermo's code
    from .hooks import switch

    return switch(options)


def _switch_to(options: Options | None) -> None:
    if hooks := sys.modules.get(f"{__package__}.hooks"):
        hooks.switch(options)


def register(*, rule: str = DEFAULT_RULE, predict: bool = True) -> None:
    """Use the model in all of thermo's objects that are built from now on. Calling it again is harmless.

    Args:
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.

    Examples:
        >>> register()
        >>> round(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15).rho)
        935
    """
    _switch_on(rule, predict)


def unregister() -> None:
    """Restore thermo exactly. Objects that exist keep their values.

    Examples:
        >>> register()
        >>> unregister()
        >>> round(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15).rho)
        904
    """
    _switch_to(None)


@contextmanager
def registered(*, rule: str = DEFAULT_RULE, predict: bool = True) -> Iterator[None]:
    """`register` for the length of a block.

    Args:
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.

    Examples:
        >>> with registered():
        ...     mixture = thermo.Mixture(["acetonitrile", "water"], ws=[0.5, 0.5], T=298.15)
        >>> round(mixture.permittivity, 1)
        55.7
    """
    previous = _switch_on(rule, predict)
    try:
        yield
    finally:
        _switch_to(previous)


def attach(obj: Attachable, *, rule: str = DEFAULT_RULE, predict: bool = True) -> Attachable:
    """Use the model in one `Mixture`, `Stream`, `Chemical`, `PropertyCorrelationsPackage` or flasher, and return it.

    The object changes in place, with the property objects and phases that it holds. Nothing global changes.

    Args:
        obj: thermo's object.
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.

    Examples:
        >>> round(attach(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15)).rho)
        935
    """
    check_thermo()
    from . import containers, phases

    library, options = current_library(), Options(rule, predict)
    held: ThermoObject = obj
    if isinstance(held, thermo.Mixture):
        containers.attach_mixture(held, library, options)
    elif isinstance(held, thermo.Chemical):
        containers.attach_chemical(held, library)
    elif isinstance(held, thermo.PropertyCorrelationsPackage):
        containers.attach_package(held, library, options)
    elif isinstance(held, thermo.flash.Flash):
        containers.attach_package(held.correlations, library, options)
        for phase in held.liquids:
            phases.upgrade_phase_pures(phase, library)
            phases.attach_phase(phase, library, options, held.correlations)
    else:
        raise TypeError(
            "attach takes a Mixture, Stream, Chemical, PropertyCorrelationsPackage or flasher, "
            f"not {type(obj).__name__}"
        )
    return obj


def _liquid_state(obj: ThermoObject) -> tuple[ThermoObject, list[str], list[float]]:
    """What holds the property objects, the components, and the liquid's mole fractions."""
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
        if CASs := [pure.CASRN for pure in getattr(obj, "VaporPressures", ())]:
            return None, CASs, obj.zs
        raise ValueError("this phase does not know its components; take it from a flash result")
    raise TypeError(f"explain takes a Mixture, a liquid phase or a flash result, not {type(obj).__name__}")


def explain(obj: ThermoObject, prop: str) -> Explanation:
    """The model's value for the liquid of a `Mixture`, a phase or a flash result, with its uncertainty and sources.

    For a cubic equation of state, whose own liquid volume belongs to its fugacities, this gives the real density.

    Args:
        obj: A `Mixture` or `Stream`, a liquid phase, or a flash result with one liquid.
        prop: The name of a property, as for `SolventMixture.explain`.

    Examples:
        >>> explain(attach(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15)), "density").basis
        'measured'
    """
    check_thermo()
    from .mixture_properties import ModelProperty

    wanted = property_named(prop, PROPERTIES)
    holder, CASs, fractions = _liquid_state(obj)
    zs, adapter = [float(z) for z in fractions], getattr(holder, wanted.thermo_mixture.name, None)
    if not isinstance(adapter, ModelProperty):
        found = SolventMixture(CASs).explain(prop, obj.T, zs, P=obj.P)
        return _noted(found, "the plugin is not attached to this object, whose own value is thermo's")
    is_ours = adapter.method in adapter.solvmix_methods
    found = explain_state(
        adapter._model, wanted, float(obj.T), adapter.pressure(obj.P), zs, str(adapter.method) if is_ours else SOLVMIX
    )
    if not is_ours and SOLVMIX in adapter.all_methods:
        return _noted(found, f"this object is set to thermo's method {adapter.method}, and so gives another value")
    if not is_ours:
        return replace(found, method=str(adapter.method))
    if wanted.term_is_volume and not isinstance(obj, thermo.Mixture) and obj.P > 5.0 * P_AMBIENT:
        return _noted(found, "this includes the compression by the pressure, which a GibbsExcessLiquid leaves out")
    return found


def _noted(explanation: Explanation, note: str) -> Explanation:
    return replace(explanation, notes=(*explanation.notes, note))
