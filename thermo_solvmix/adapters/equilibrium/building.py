"""Putting `sm.flasher` together."""

import thermo

from ...compounds.names import name_of
from ...compounds.volatility import is_gas
from ...equations.conditions import P_AMBIENT, T_REFERENCE
from ...errors import MissingDataError
from ...gibbs.parameters.selection import activity_terms
from ...gibbs.selection import solution_of
from ...model.options import Options
from ...packs.library import Library
from ...properties.in_thermo import ThermoObject
from ...pure.liquid import LN_NO_VAPOR, catalog_liquid
from .. import phases
from ..containers import attach_package
from .heating import has_heat_capacity
from .involatile import involatile_objects
from .liquid_phase import SolventLiquid, enthalpy_offset
from .nrtl_model import held_vapor_pressures, nrtl_of
from .solvent_flasher import SolventFlashVL, SolventFlashVLN

T_EVAPORATES_BY = 600.0
"""What has no vapour pressure at this temperature is taken not to evaporate at all, K."""


def _enthalpy_offset(package: ThermoObject, i: int, CAS: str, Tb: float | None) -> float | None:
    """The offset of a volatile component's liquid enthalpy; None for one that keeps thermo's, as a gas does."""
    if package.HeatCapacityGases[i].method is None:
        raise MissingDataError(f"thermo has no ideal-gas heat capacity of {name_of(CAS)}, which a flash needs")
    if is_gas(CAS):
        return None
    Hvap = package.EnthalpyVaporizations[i]
    return enthalpy_offset(package.HeatCapacityLiquids[i], package.HeatCapacityGases[i], Hvap, Tb)


def build_flasher(CASs: list[str], library: Library, options: Options) -> ThermoObject:
    """thermo's flasher with the model's liquid and solvers, for two liquids if any pair can split."""
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(CASs)
    attach_package(package, library, options)
    offsets: list[float | None] = []
    for i, CAS in enumerate(CASs):
        if catalog_liquid(CAS, library).ln_vapor_pressure(T_EVAPORATES_BY) > LN_NO_VAPOR:
            offsets.append(_enthalpy_offset(package, i, CAS, constants.Tbs[i]))
            continue
        Cp_liquid = package.HeatCapacityLiquids[i]
        stand_ins = involatile_objects(CAS, constants.MWs[i], package.HeatCapacitySolids[i], Cp_liquid)
        package.VaporPressures[i] = stand_ins["VaporPressures"]
        package.HeatCapacityGases[i] = stand_ins["HeatCapacityGases"]
        offsets.append(0.0 if has_heat_capacity(Cp_liquid, None) else None)

    terms = activity_terms(library, CASs, options.predict)
    formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
    state = {"T": T_REFERENCE, "P": P_AMBIENT, "zs": [1.0 / len(CASs)] * len(CASs)}
    liquid = SolventLiquid(
        package.VaporPressures,
        package.VolumeLiquids,
        package.HeatCapacityGases,
        nrtl_of(terms, len(CASs)),
        EnthalpyVaporizations=package.EnthalpyVaporizations,
        **formation,
        **state,
    )
    liquid.HeatCapacityLiquids = package.HeatCapacityLiquids
    liquid.enthalpy_offsets = offsets
    liquid.solvmix_heat_capacity = package.HeatCapacityLiquidMixture
    phases.attach_phase(liquid, library, options, package)
    gas = thermo.IdealGas(HeatCapacityGases=package.HeatCapacityGases, **formation, **state)
    if solution_of(terms, held_vapor_pressures(package.VaporPressures)).can_split():
        return SolventFlashVLN(constants, package, liquids=[liquid, liquid], gas=gas)
    return SolventFlashVL(constants, package, gas=gas, liquid=liquid)
