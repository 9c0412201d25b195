"""What a flash result or a phase would not take from the mixture's objects: specific gravity and Prandtl number."""

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_sum
from ..properties.in_thermo import ThermoObject
from .extension import Extension
from .mixture_properties import ModelProperty

T_60F = 288.7055555555555  # K, as in thermo
WATER_AT_60F = 999.0170824078306  # kg/m³, as in thermo


class WithRealGravity(Extension):
    """A flash result or a phase whose specific gravity and Prandtl number come from the mixture's objects."""

    __slots__ = ()
    zs: list[float]

    def SG(self) -> float:
        """Specific gravity of the composition as a liquid at 60 °F."""
        volume = getattr(getattr(self, "correlations", None), "VolumeLiquidMixture", None)
        if isinstance(volume, ModelProperty) and volume.own_method():
            Vm = volume.model_value(T_60F, P_AMBIENT, self.zs, str(volume.own_method()))
            return 1e-3 * weighted_sum(self.zs, volume.MWs) / Vm / WATER_AT_60F
        return super().SG()  # type: ignore[misc]

    def Prandtl(self: ThermoObject) -> float:
        """Pr = Cp μ / k. A liquid takes the mixture's heat capacity, since a phase's own can be far off."""
        mixer = getattr(getattr(self, "correlations", None), "HeatCapacityLiquidMixture", None)
        is_liquid = all(getattr(phase, "assigned_phase", "l") == "l" for phase in getattr(self, "phases", [self]))
        if is_liquid and isinstance(mixer, ModelProperty) and mixer.own_method():
            Cp = mixer.model_value(self.T, self.P, self.zs, str(mixer.own_method()))
            return 1e3 * Cp / weighted_sum(self.zs, mixer.MWs) * self.mu() / self.k()
        return super().Prandtl()  # type: ignore[misc]
