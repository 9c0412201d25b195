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
    """A pure liquid's enthalpy at 298.15 K less the ideal gas's there, J/mol; None if thermo lacks the data.

        offset = ∫ Cp_gas dT − ΔHvap(T) − ∫ Cp_liquid dT        from 298.15 K to T

    Beside an ideal gas no one number gives the heat of vaporisation at every temperature, so the errors at room
    temperature and at the boiling point are made equal.
    """
    if Tb is None or any(obj.method is None for obj in (Cp_liquid, Cp_gas, Hvap)):
        return None
    offsets = []
    for T in (min(T_REFERENCE, Tb), Tb):
        gas_heat = Cp_gas.T_dependent_property_integral(T_REFERENCE, T)
        latent_heat = Hvap(T)
        liquid_heat = Cp_liquid.T_dependent_property_integral(T_REFERENCE, T)
        if None in (gas_heat, latent_heat, liquid_heat):
            return None
        offsets.append(gas_heat - latent_heat - liquid_heat)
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
    """The mixture's heat capacity object. A phase that was stored without it mixes the pure heat capacities."""
    obj_references = (*GibbsExcessExtension.obj_references, "solvmix_heat_capacity")

    def transfer_data(self, new: ThermoObject, zs: list[float], T: float, T_equal: bool) -> ThermoObject:
        new.enthalpy_offsets = self.enthalpy_offsets
        new.solvmix_heat_capacity = self.solvmix_heat_capacity
        return super().transfer_data(new, zs, T, T_equal)

    def _components_with_offset(self) -> list[tuple[int, float, float]]:
        """The place, mole fraction and enthalpy offset of each component that is present and has an offset."""
        return [
            (i, z, offset)
            for i, (z, offset) in enumerate(zip(self.zs, self.enthalpy_offsets))
            if z and offset is not None
        ]

    def _gas_free(self) -> GasFreeLiquid:
        return GasFreeLiquid(
            self.solvmix_heat_capacity, self.zs, [offset is not None for offset in self.enthalpy_offsets]
        )

    def _sensible_heat(self) -> float:
        """∫ Cp dT from 298.15 K, J/mol, less the change in the heat of mixing, which thermo adds by itself."""
        if self.solvmix_heat_capacity is None:
            pures = self.HeatCapacityLiquids
            components = self._components_with_offset()
            return sum(z * pures[i].T_dependent_property_integral(T_REFERENCE, self.T) for i, z, _ in components)
        part = self._gas_free()
        if not part.amount:
            return 0.0
        HE = self.GibbsExcessModel.to_T_xs(self.T, part.zs).HE()
        HE_at_reference = self.GibbsExcessModel.to_T_xs(T_REFERENCE, part.zs).HE()
        return part.heat(self.T) - part.amount * (HE - HE_at_reference)

    def _sensible_heat_capacity(self) -> float:
        """The mixture's heat capacity in J/(mol·K), less the slope of the heat of mixing, which thermo adds."""
        if self.solvmix_heat_capacity is None:
            return sum(z * self.HeatCapacityLiquids[i](self.T) for i, z, _ in self._components_with_offset())
        part = self._gas_free()
        if not part.amount:
            return 0.0
        return part.heat_capacity(self.T) - part.amount * self.GibbsExcessModel.to_T_xs(self.T, part.zs).dHE_dT()

    def _enthalpy_change(self) -> float:
        """Our enthalpy less thermo's, J/mol. thermo gives a pure liquid ∫ Cp_gas dT − RT² d ln Psat/dT."""
        T = self.T
        gas_heats = self.Cpig_integrals_pure()
        slopes = self.dPsats_dT_over_Psats()
        components = self._components_with_offset()
        of_pures = sum(z * (offset - gas_heats[i] + R * T * T * slopes[i]) for i, z, offset in components)
        return self._sensible_heat() + of_pures

    def _heat_capacity_change(self) -> float:
        """Our heat capacity less thermo's, J/(mol·K). thermo gives a pure liquid Cp_gas − d(RT² d ln Psat/dT)/dT."""
        T = self.T
        Cp_gases = self.Cpigs_pure()
        slopes = self.dPsats_dT_over_Psats()
        second_derivatives = self.d2Psats_dT2_over_Psats()
        change = self._sensible_heat_capacity()
        for i, z, _ in self._components_with_offset():
            ln_curvature = second_derivatives[i] - slopes[i] ** 2
            change -= z * (Cp_gases[i] - R * T * (2.0 * slopes[i] + T * ln_curvature))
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
