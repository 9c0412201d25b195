"""The vapour pressure of a pure liquid, as Antoine's A, B and C for log10(P/Pa) and K."""

import math
from collections.abc import Sequence

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import Range, Values
from . import PureProperty
from .facts import Display, Spelling, ThermoObject, ThermoPure


class VaporPressure(PureProperty):
    name, unit = "vapor_pressure", "Pa"
    display = Display("Pa", is_logarithmic=True)
    spelling = Spelling(
        r"(?:saturated[ _]|saturation[ _])?vapou?r[ _]pressure|p_?(?:sat|vap|s|ex)",
        {"Vapor or sublimation pressure, kPa": 1e3},
        "Pa",
        "kPa",
    )
    thermo_pure = ThermoPure(
        "VaporPressure",
        ("Tb", "Tc", "Pc", "omega"),
        on_chemical="VaporPressure",
        on_mixture="VaporPressures",
        on_package="VaporPressures",
    )
    coefficient_names = ("A", "B", "C")
    rejoins_when_hot = curvature_is_heat_capacity = True
    extrapolates_itself = False
    suspicious = 0.5

    def curve_variable(self, T: Values) -> Values:
        return inverse_temperature(T)

    def ln_curve(self, coefficients: Sequence[float], T: float) -> float:
        A, B, C = coefficients
        return math.log(10.0) * (A - B / (T + C))

    def curve_fault(self, coefficients: Sequence[float], T_range: Range) -> str | None:
        if len(coefficients) != 3 or T_range[0] + coefficients[2] <= 0:
            return "expected Antoine's A, B and C, with T + C > 0 in the range"
        return None

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        value = obj._calculate_extrapolate(T, method)
        if value == 0.0:
            return -math.inf
        return math.log(value) if value is not None and value > 0.0 else None


VAPOR_PRESSURE = VaporPressure()
