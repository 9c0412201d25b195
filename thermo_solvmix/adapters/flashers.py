"""Flashers whose liquids and results use the model."""

import math
from functools import cache, wraps

import thermo
from thermo.bulk import Bulk

from ..model.selection import Options
from ..packs.library import Library
from ..properties.facts import ThermoObject
from . import phases
from .containers import PackageExtension, attach_package, settings_of
from .extension import Extension, extend, extended_class, serializable
from .gravity import WithRealGravity


def extend_result(result: ThermoObject, dest: object) -> ThermoObject:
    state = getattr(dest, "__self__", result)  # an EquilibriumStream has the flasher call its constructor
    if isinstance(state, thermo.EquilibriumState):
        for part in (state, state.bulk, state.liquid_bulk):
            if isinstance(part, (thermo.EquilibriumState, Bulk)):
                extend(part, WithRealGravity)
    return result


class FlashExtension(Extension):
    __slots__ = ()

    def flash(self, *args: ThermoObject, **kwargs: ThermoObject) -> ThermoObject:
        return extend_result(super().flash(*args, **kwargs), kwargs.get("dest"))  # type: ignore[misc]

    flash.__doc__ = thermo.flash.Flash.flash.__doc__

    def stability_test_Michelsen(
        self, T: float, P: float, zs: list[float], min_phase: ThermoObject, other_phase: ThermoObject,
        existing_comps: object = None, **options: object,
    ) -> tuple[bool, tuple[object, ...]]:  # fmt: skip
        if not options.get("all_solutions") and _is_surely_stable(min_phase, other_phase, T, P):
            return True, (None,) * 8
        search = super().stability_test_Michelsen  # type: ignore[misc]
        return search(T, P, zs, min_phase, other_phase, existing_comps, **options)


def _is_surely_stable(phase: ThermoObject, trial: ThermoObject, T: float, P: float) -> bool:
    """If a trial phase's fugacity coefficients are constants, one sum says what thermo's search would find."""
    kinds = (thermo.IdealGas, thermo.GibbsExcessLiquid)
    if not (isinstance(phase, kinds) and isinstance(trial, kinds) and trial.composition_independent):
        return False
    if not (phase.T == trial.T == T and phase.P == trial.P == P):
        return False
    amounts = (z * own / other if other else math.inf for z, own, other in zip(phase.zs, phase.phis(), trial.phis()))
    return sum(amounts) < 1.0 - 1e-6


def attach_flasher(flasher: ThermoObject, library: Library, options: Options) -> None:
    """The package keeps the settings that it was attached with, and the liquids follow it."""
    attach_package(flasher.correlations, library, options)
    for phase in flasher.liquids:
        phases.upgrade_phase_pures(phase, library)
        phases.attach_phase(phase, library, options, flasher.correlations)
    if getattr(flasher, "K_composition_independent", False):
        flasher.K_composition_independent = all(phase.composition_independent for phase in flasher.phases)
    extend(flasher, FlashExtension)


@cache
def follow_attached_packages() -> None:
    """From now on, a flasher on an attached package is attached at its first flash.

    A package cannot reach its flashers, and thermo tells it nothing when one is built, so this takes a wrapper on
    thermo's class. Other flashers pass through it untouched.
    """
    original = thermo.flash.Flash.flash

    @wraps(original)
    def flash(flasher: ThermoObject, *args: object, **kwargs: object) -> ThermoObject:
        is_behind = isinstance(flasher.correlations, PackageExtension) and not isinstance(flasher, FlashExtension)
        if is_behind and not any(isinstance(liquid, Extension) for liquid in flasher.liquids):
            attach_flasher(flasher, *settings_of(flasher.correlations))
            return FlashExtension.flash(flasher, *args, **kwargs)
        return original(flasher, *args, **kwargs)

    thermo.flash.Flash.flash = flash


for _stock in (thermo.FlashVL, thermo.FlashVLN, thermo.FlashPureVLS):
    serializable(extended_class(FlashExtension, _stock))
for _stock in (thermo.EquilibriumState, thermo.EquilibriumStream, Bulk):
    serializable(extended_class(WithRealGravity, _stock))
