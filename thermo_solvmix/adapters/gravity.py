"""The specific gravity of a flash result or a phase, which thermo takes from the pure liquids alone."""

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import weighted_sum
from .extension import Extension
from .mixture_properties import ModelProperty

T_60F = 288.7055555555555
WATER_AT_60F = 999.0170824078306  # kg/m³, as in thermo


class WithRealGravity(Extension):
    __slots__ = ()
    zs: list[float]

    def SG(self) -> float:
        """Specific gravity of the composition as a liquid at 60 °F."""
        volume = getattr(getattr(self, "correlations", None), "VolumeLiquidMixture", None)
        if isinstance(volume, ModelProperty) and volume.method in volume.solvmix_methods:
            Vm = volume.model_value(T_60F, P_AMBIENT, self.zs, str(volume.method))
            return 1e-3 * weighted_sum(self.zs, volume.MWs) / Vm / WATER_AT_60F
        return super().SG()  # type: ignore[misc]
