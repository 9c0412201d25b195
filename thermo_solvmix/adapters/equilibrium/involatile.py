"""thermo's objects for a solute that does not evaporate."""

import thermo

from ...equations.conditions import T_REFERENCE
from ...properties.in_thermo import ThermoObject
from ...pure.liquid import LN_NO_VAPOR

TYPICAL_CP_PER_GRAM = 1.5
"""J/(g·K). This and the density are round values for a dissolved solid that thermo has nothing for."""
TYPICAL_DENSITY = 2000.0  # kg/m³


def _constant(kind: ThermoObject, CAS: str, value: float) -> ThermoObject:
    """One of thermo's pure objects that has the same value at every temperature."""
    return kind(CASRN=CAS, poly_fit=(1e-3, 1e4, [0.0, value]), load_data=False)


def involatile_objects(CAS: str, MW: float, *heat_capacities: ThermoObject) -> dict[str, ThermoObject]:
    """Stand-ins for thermo's objects of a solute that does not evaporate, by the names of the lists that hold them.

    With a flat vapour pressure it has no heat of vaporisation, so its gas gets the first of these heat capacities that
    has a value at 25 °C.
    """
    known = (pure(T_REFERENCE) for pure in heat_capacities)
    Cp = next(filter(None, known), TYPICAL_CP_PER_GRAM * MW)
    volume = _constant(thermo.VolumeLiquid, CAS, 1e-3 * MW / TYPICAL_DENSITY)
    volume.method_P = "NEGLECT_P"
    no_vapor = thermo.VaporPressure(CASRN=CAS, exp_poly_fit=(1e-3, 1e4, [0.0, LN_NO_VAPOR]), load_data=False)
    return {
        "VaporPressures": no_vapor,
        "HeatCapacityGases": _constant(thermo.HeatCapacityGas, CAS, Cp),
        "EnthalpyVaporizations": thermo.EnthalpyVaporization(CASRN=CAS, load_data=False),
        "VolumeLiquids": volume,
    }
