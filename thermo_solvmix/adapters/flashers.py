"""Flashers whose liquids and results use the model."""

import math
from functools import cache, wraps

import thermo
from chemicals.rachford_rice import flash_inner_loop
from thermo.bulk import Bulk

from ..equations.elementwise import weighted_sum
from ..model.options import Options
from ..packs.library import Library
from ..properties.in_thermo import ThermoObject
from . import phases
from .containers import PackageExtension, attach_package, settings_of
from .extension import Extension, extend, extended_class, serializable
from .gravity import WithRealGravity


def extend_result(result: ThermoObject, dest: object) -> ThermoObject:
    """Give a flash's result, and its bulk phases, the real specific gravity and Prandtl number."""
    state = getattr(dest, "__self__", result)  # an EquilibriumStream has the flasher call its constructor
    if isinstance(state, thermo.EquilibriumState):
        for part in (state, state.bulk, state.liquid_bulk):
            if isinstance(part, (thermo.EquilibriumState, Bulk)):
                extend(part, WithRealGravity)
    return result


class FlashExtension(Extension):
    """An attached flasher. Where a new phase would be ideal, one sum takes the place of thermo's search for it."""

    __slots__ = ()

    def flash(self, *args: ThermoObject, **kwargs: ThermoObject) -> ThermoObject:
        return extend_result(super().flash(*args, **kwargs), kwargs.get("dest"))  # type: ignore[misc]

    flash.__doc__ = thermo.flash.Flash.flash.__doc__

    def flash_TP_stability_test(
        self: ThermoObject, T: float, P: float, zs: list[float], liquid: ThermoObject, gas: ThermoObject,
        solution: object = None, LL: bool = False, phases_ready: bool = False,
    ) -> tuple[object, ...]:  # fmt: skip
        if not phases_ready:
            gas, liquid = self.phases_at_TP_binary(T, P, zs, liquid, gas)
        Ks = _constant_Ks(liquid, gas, T, P) if liquid.composition_independent and not LL else None
        split = _plain_split(zs, Ks) if Ks else None
        if split:
            share, xs, ys = split
            return self.flash_2P(
                T, P, zs, xs, ys, liquid, gas, gas, liquid, share, {"stab_guess_name": "Rachford-Rice"}
            )
        return super().flash_TP_stability_test(T, P, zs, liquid, gas, solution, LL, True)  # type: ignore[misc]

    def stability_test_Michelsen(
        self, T: float, P: float, zs: list[float], min_phase: ThermoObject, other_phase: ThermoObject,
        existing_comps: object = None, **options: object,
    ) -> tuple[bool, tuple[object, ...]]:  # fmt: skip
        Ks = None if options.get("all_solutions") else _constant_Ks(min_phase, other_phase, T, P)
        if Ks and weighted_sum(min_phase.zs, Ks) < 1.0 - 1e-6:  # clearly stable
            return True, (None,) * 8
        search = super().stability_test_Michelsen  # type: ignore[misc]
        return search(T, P, zs, min_phase, other_phase, existing_comps, **options)


def _constant_Ks(phase: ThermoObject, trial: ThermoObject, T: float, P: float) -> list[float] | None:
    """K = φ of a phase over φ of a trial phase, if the trial's do not depend on its composition; otherwise None."""
    kinds = (thermo.IdealGas, thermo.GibbsExcessLiquid)
    if not (isinstance(phase, kinds) and isinstance(trial, kinds) and trial.composition_independent):
        return None
    if not (phase.T == trial.T == T and phase.P == trial.P == P):
        return None
    return [own / other if other else math.inf for own, other in zip(phase.phis(), trial.phis())]


def _plain_split(zs: list[float], Ks: list[float]) -> tuple[float, list[float], list[float]] | None:
    """The vapour fraction, x and y by Rachford and Rice; None near an edge, where thermo has rules of its own."""
    if not isinstance(zs, list) or not all(z > 1e-6 and 1e-8 < K < 1e8 for z, K in zip(zs, Ks)):
        return None
    if min(weighted_sum(zs, Ks), weighted_sum(zs, [1.0 / K for K in Ks])) < 1.001:
        return None
    return flash_inner_loop(zs, Ks)


def attach_flasher(flasher: ThermoObject, library: Library, options: Options) -> None:
    """Use the model in a flasher's package and liquids. A package that is attached already keeps its settings."""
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
