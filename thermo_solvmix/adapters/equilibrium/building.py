"""Putting a flasher together."""

import thermo
from thermo.phases import IdealGas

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


def build_flasher(CASs: list[str], library: Library, options: Options) -> ThermoObject:
    constants, package = thermo.ChemicalConstantsPackage.from_IDs(CASs)
    attach_package(package, library, options)
    offsets: list[float | None] = []
    for i, (CAS, MW, Tb) in enumerate(zip(CASs, constants.MWs, constants.Tbs)):
        if catalog_liquid(CAS, library).ln_vapor_pressure(600.0) <= LN_NO_VAPOR:
            stand_ins = involatile_objects(CAS, MW, package.HeatCapacitySolids[i], package.HeatCapacityLiquids[i])
            package.VaporPressures[i], package.HeatCapacityGases[i] = stand_ins[:2]
            offsets.append(0.0 if has_heat_capacity(package.HeatCapacityLiquids[i], None) else None)
        elif package.HeatCapacityGases[i].method is None:
            raise MissingDataError(f"thermo has no ideal-gas heat capacity of {name_of(CAS)}, which a flash needs")
        else:
            pures = package.HeatCapacityLiquids[i], package.HeatCapacityGases[i], package.EnthalpyVaporizations[i]
            offsets.append(None if is_gas(CAS) else enthalpy_offset(*pures, Tb))

    terms = activity_terms(library, CASs, options.predict)
    formation = {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
    state = {"T": T_REFERENCE, "P": P_AMBIENT, "zs": [1.0 / len(CASs)] * len(CASs)}
    model = nrtl_of(terms, len(CASs))
    liquid = SolventLiquid(
        package.VaporPressures, package.VolumeLiquids, package.HeatCapacityGases, model,
        EnthalpyVaporizations=package.EnthalpyVaporizations, **formation, **state,
    )  # fmt: skip
    liquid.HeatCapacityLiquids, liquid.enthalpy_offsets = package.HeatCapacityLiquids, offsets
    liquid.solvmix_heat_capacity = package.HeatCapacityLiquidMixture
    phases.attach_phase(liquid, library, options, package)
    gas = IdealGas(HeatCapacityGases=package.HeatCapacityGases, **formation, **state)
    if solution_of(terms, held_vapor_pressures(package.VaporPressures)).can_split():
        return SolventFlashVLN(constants, package, liquids=[liquid, liquid], gas=gas)
    return SolventFlashVL(constants, package, gas=gas, liquid=liquid)
