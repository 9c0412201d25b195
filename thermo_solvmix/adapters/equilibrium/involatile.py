"""thermo's objects for a solute that does not evaporate."""

import thermo

from ...equations.conditions import T_REFERENCE
from ...properties.in_thermo import ThermoObject
from ...pure.liquid import LN_NO_VAPOR

TYPICAL_CP_PER_GRAM = 1.5  # J/(g·K), of a dissolved solid that thermo has nothing for
TYPICAL_DENSITY = 2000.0  # kg/m³


def _constant(kind: ThermoObject, CAS: str, value: float) -> ThermoObject:
    return kind(CASRN=CAS, poly_fit=(1e-3, 1e4, [0.0, value]), load_data=False)


def involatile_objects(CAS: str, MW: float, *heat_capacities: ThermoObject) -> tuple[ThermoObject, ...]:
    """Its vapour pressure, gas heat capacity, heat of vaporisation and volume.

    With a flat vapour pressure it has no heat of vaporisation, so the gas's heat capacity is the first known one.
    """
    Cp = next(filter(None, (pure(T_REFERENCE) for pure in heat_capacities)), TYPICAL_CP_PER_GRAM * MW)
    volume = _constant(thermo.VolumeLiquid, CAS, 1e-3 * MW / TYPICAL_DENSITY)
    volume.method_P = "NEGLECT_P"
    return (
        thermo.VaporPressure(CASRN=CAS, exp_poly_fit=(1e-3, 1e4, [0.0, LN_NO_VAPOR]), load_data=False),
        _constant(thermo.HeatCapacityGas, CAS, Cp),
        thermo.EnthalpyVaporization(CASRN=CAS, load_data=False),
        volume,
    )
