"""The liquid of `sm.flasher`, whose enthalpy follows the mixture's heat capacity."""

from fluids.constants import R
from thermo.phases import GibbsExcessLiquid

from ...equations.conditions import T_REFERENCE
from ...properties.in_thermo import ThermoObject
from ..extension import serializable
from ..phases import GibbsExcessExtension
from .heating import GasFreeLiquid


def enthalpy_offset(
    Cp_liquid: ThermoObject, Cp_gas: ThermoObject, Hvap: ThermoObject, Tb: float | None
) -> float | None:
    """A pure liquid's enthalpy at 298.15 K over the ideal gas's there, J/mol; None if thermo lacks the data.

    Beside an ideal gas no one number gives the heat of vaporisation at every temperature, so the misses at room
    temperature and at the boiling point are made equal.
    """
    if Tb is None or any(obj.method is None for obj in (Cp_liquid, Cp_gas, Hvap)):
        return None
    offsets = []
    for T in (min(T_REFERENCE, Tb), Tb):
        parts = (
            Cp_gas.T_dependent_property_integral(T_REFERENCE, T),
            Hvap(T),
            Cp_liquid.T_dependent_property_integral(T_REFERENCE, T),
        )
        if None in parts:
            return None
        offsets.append(parts[0] - parts[1] - parts[2])
    # Some of thermo's heat capacities are absurd, such as phenol's, and then the two cannot be reconciled.
    return 0.5 * sum(offsets) if abs(offsets[0] - offsets[1]) < 0.5 * Hvap(Tb) else None


@serializable
class SolventLiquid(GibbsExcessExtension, GibbsExcessLiquid):
    """A `GibbsExcessLiquid` whose enthalpy is that at 298.15 K plus the integral of the mixture's heat capacity.

    thermo takes it from the vapour pressure's slope, which puts the heat capacity up to a fifth off. That stays for a
    component whose `enthalpy_offsets` is None, such as a dissolved gas. The Gibbs energy is thermo's, so the
    entropy is (H − G)/T.
    """

    enthalpy_offsets: list[float | None]
    solvmix_heat_capacity: ThermoObject = None
    """A phase that was stored without it mixes the pure heat capacities, with the slope of the heat of mixing."""
    obj_references = (*GibbsExcessExtension.obj_references, "solvmix_heat_capacity")

    def transfer_data(self, new: ThermoObject, zs: list[float], T: float, T_equal: bool) -> ThermoObject:
        new.enthalpy_offsets, new.solvmix_heat_capacity = self.enthalpy_offsets, self.solvmix_heat_capacity
        return super().transfer_data(new, zs, T, T_equal)

    def _by_heat_capacity(self) -> list[tuple[int, float, float]]:
        return [
            (i, z, offset)
            for i, (z, offset) in enumerate(zip(self.zs, self.enthalpy_offsets))
            if z and offset is not None
        ]

    def _condensed(self) -> GasFreeLiquid:
        return GasFreeLiquid(
            self.solvmix_heat_capacity, self.zs, [offset is not None for offset in self.enthalpy_offsets]
        )

    def _heat(self) -> float:
        """From 298.15 K, without what the activity coefficients bring in."""
        if self.solvmix_heat_capacity is None:
            pures = self.HeatCapacityLiquids
            return sum(
                z * pures[i].T_dependent_property_integral(T_REFERENCE, self.T) for i, z, _ in self._by_heat_capacity()
            )
        if not (part := self._condensed()).amount:
            return 0.0
        here, cool = (self.GibbsExcessModel.to_T_xs(T, part.zs).HE() for T in (self.T, T_REFERENCE))
        return part.heat(self.T) - part.amount * (here - cool)

    def _heat_slope(self) -> float:
        if self.solvmix_heat_capacity is None:
            return sum(z * self.HeatCapacityLiquids[i](self.T) for i, z, _ in self._by_heat_capacity())
        if not (part := self._condensed()).amount:
            return 0.0
        return part.heat_capacity(self.T) - part.amount * self.GibbsExcessModel.to_T_xs(self.T, part.zs).dHE_dT()

    def _enthalpy_change(self) -> float:
        """From thermo's enthalpy to ours."""
        T, gases, slopes = self.T, self.Cpig_integrals_pure(), self.dPsats_dT_over_Psats()
        return self._heat() + sum(
            z * (offset - gases[i] + R * T * T * slopes[i]) for i, z, offset in self._by_heat_capacity()
        )

    def _heat_capacity_change(self) -> float:
        T, gases, slopes, bends = self.T, self.Cpigs_pure(), self.dPsats_dT_over_Psats(), self.d2Psats_dT2_over_Psats()
        change = self._heat_slope()
        for i, z, _ in self._by_heat_capacity():
            change -= z * (gases[i] - R * T * (2.0 * slopes[i] + T * (bends[i] - slopes[i] ** 2)))
        return change

    # thermo's methods cache their own results, which these leave as they are.
    def H(self) -> float:
        return super().H() + self._enthalpy_change()

    def S(self) -> float:
        return super().S() + self._enthalpy_change() / self.T

    def Cp(self) -> float:
        return super().Cp() + self._heat_capacity_change()

    def dS_dT(self) -> float:
        return super().dS_dT() + (self._heat_capacity_change() - self._enthalpy_change() / self.T) / self.T

    dH_dT = dH_dT_P = Cp
    dS_dT_P = dS_dT
