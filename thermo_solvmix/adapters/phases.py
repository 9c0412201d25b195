"""Liquid phases with the model's volume, and the properties that thermo lacks."""

from collections.abc import Callable, Sequence

import thermo
from thermo.phases import CEOSLiquid, GibbsExcessLiquid

from ..compounds.names import known_compound
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_sum
from ..equations.smoothing import finite_differences
from ..errors import MissingDataError
from ..model.options import Options
from ..packs.library import Library
from ..properties import Property
from ..properties.in_thermo import ThermoObject
from .extension import extend, extended_class, serializable
from .gravity import WithRealGravity
from .mixture_properties import NEW_ADAPTERS, ModelProperty, upgrade_mixture_property
from .poynting import WithExcessPoynting
from .protocols import LiquidPhase
from .pure_properties import upgrade_pure


class LiquidExtension(WithRealGravity, LiquidPhase):
    """A liquid phase with a method for each property that thermo lacks."""

    __slots__ = ()


def _phase_method(prop: Property) -> Callable[[LiquidExtension], float | None]:
    """The method by which a phase gives a property that thermo lacks, from its flasher's package."""
    name = prop.thermo_mixture.name

    def value(phase: LiquidExtension) -> float | None:
        obj = getattr(getattr(phase, "correlations", None), name, None)
        if obj is None:
            raise MissingDataError(f"this phase has no {name}: it must come from a flash with a full property package")
        return obj.mixture_property(phase.T, phase.P, phase.zs, phase.ws())

    value.__doc__ = f"The {prop.thermo_mixture.description}."
    return value


for _prop in NEW_ADAPTERS:
    setattr(LiquidExtension, _prop.thermo_mixture.accessor, _phase_method(_prop))


class GibbsExcessExtension(LiquidExtension, WithExcessPoynting):
    """A `GibbsExcessLiquid` whose volume is that of `solvmix_volume`, while that has one of the model's methods.

    Like thermo's own, the phase is incompressible: its volume is the one at ambient pressure.
    """

    __slots__ = ()
    solvmix_volume: ThermoObject = None
    obj_references = (*GibbsExcessLiquid.obj_references, "solvmix_volume")

    def transfer_data(self, new: ThermoObject, zs: list[float], T: float, T_equal: bool) -> ThermoObject:
        new.solvmix_volume = self.solvmix_volume
        return super().transfer_data(new, zs, T, T_equal)

    def volume_method(self) -> str | None:
        return None if self.solvmix_volume is None else self.solvmix_volume.own_method()

    def uses_model(self) -> bool:
        return self.volume_method() is not None and not self.use_eos_volume

    def _volume_at(self, T: float) -> float:
        return self.solvmix_volume.model_value(T, P_AMBIENT, self.zs, self.volume_method())

    def excess_volume_at(self, T: float, zs: Sequence[float]) -> float:
        """The model's molar volume less Σ x V of thermo's saturated liquids, m³/mol."""
        return self.solvmix_volume.model_value(T, P_AMBIENT, zs, self.volume_method()) - weighted_sum(
            zs, self.Vms_sat_at(T)
        )

    def V(self) -> float:
        if "_V" not in self.__dict__ and self.uses_model():
            self._V = self._volume_at(self.T)
        return super().V()

    def _set_derivatives(self) -> None:
        """Fill thermo's caches of dV/dT and d²V/dT² from the model's volume."""
        if "_d2V_dT2" not in self.__dict__ and self.uses_model():
            _, self._dV_dT, self._d2V_dT2 = finite_differences(self._volume_at, self.T, 0.02)

    def dV_dT(self) -> float:
        self._set_derivatives()
        return super().dV_dT()

    def d2V_dT2(self) -> float:
        self._set_derivatives()
        return super().d2V_dT2()


def _own_volume(phase: ThermoObject, constants: ThermoObject, library: Library, options: Options) -> ThermoObject:
    """An attached `VolumeLiquidMixture` over a phase's own pure volumes; None if those do not suffice."""
    pures = phase.VolumeLiquids
    if not pures or not all(isinstance(obj, thermo.VolumeLiquid) for obj in pures):
        return None
    CASs = constants.CASs if constants and constants.CASs else [obj.CASRN for obj in pures]
    MWs = constants.MWs if constants and constants.MWs else [obj.MW for obj in pures]
    MWs = [MW or getattr(known_compound(CAS or ""), "MW", None) for MW, CAS in zip(MWs, CASs)]
    if not all(MWs):
        return None
    volume = thermo.VolumeLiquidMixture(MWs=MWs, CASs=CASs, VolumeLiquids=pures)
    upgrade_mixture_property(volume, library, options)
    return volume if isinstance(volume, ModelProperty) else None


def attach_phase(phase: ThermoObject, library: Library, options: Options, package: ThermoObject = None) -> None:
    """Extend a liquid phase. Where it shares a package's pure volumes, it follows that package's choice of method."""
    if isinstance(phase, CEOSLiquid):
        extend(phase, LiquidExtension)
    if not isinstance(phase, GibbsExcessLiquid) or not phase.is_liquid:
        return
    if not isinstance(phase, GibbsExcessExtension) and type(phase).V is not GibbsExcessLiquid.V:
        extend(phase, LiquidExtension)  # a user's subclass with a volume of its own
        return
    extend(phase, GibbsExcessExtension)
    for name in ("_V", "_dV_dT", "_d2V_dT2", "_rho_mass", "_mu"):
        phase.__dict__.pop(name, None)
    shared = getattr(package, "VolumeLiquidMixture", None)
    own_pures = list(map(id, phase.VolumeLiquids or ()))
    if shared is not None and (not own_pures or own_pures == list(map(id, shared.VolumeLiquids))):
        phase.solvmix_volume = shared if isinstance(shared, ModelProperty) else None
    elif phase.solvmix_volume is None:
        phase.solvmix_volume = _own_volume(phase, getattr(package, "constants", None), library, options)
    if phase.use_Poynting and phase.uses_model():
        phase.composition_independent = False


def upgrade_phase_pures(phase: ThermoObject, library: Library) -> None:
    """Give the packs' curves to a phase that was built before the plugin acted, and clear what it has cached."""
    if isinstance(phase, GibbsExcessLiquid):
        for obj in (*(phase.VaporPressures or ()), *(phase.VolumeLiquids or ())):
            upgrade_pure(obj, library)
        for name in [name for name in phase.__dict__ if name.startswith("_") and not name.startswith("_Tait")]:
            del phase.__dict__[name]


serializable(extended_class(GibbsExcessExtension, GibbsExcessLiquid))
serializable(extended_class(LiquidExtension, CEOSLiquid))
