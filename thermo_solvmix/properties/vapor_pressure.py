"""The vapour pressure of a pure liquid."""

import math
from collections.abc import Sequence

from ..equations.conditions import inverse_temperature
from ..equations.elementwise import Range
from .base import PureProperty
from .curves import CurveForm
from .in_thermo import ThermoPure
from .spelling import Display, Spelling


class _AntoineForm(CurveForm):
    """A pack's vapour pressure as Antoine's A, B and C in log10(P/Pa) = A − B/(T/K + C)."""

    def ln_value(self, coefficients: Sequence[float], T: float) -> float:
        A, B, C = coefficients
        return math.log(10.0) * (A - B / (T + C))

    def fault(self, coefficients: Sequence[float], T_range: Range) -> str | None:
        if len(coefficients) != 3 or T_range[0] + coefficients[2] <= 0:
            return "expected Antoine's A, B and C, with T + C > 0 in the range"
        return None

    def logarithm(self, value: float | None) -> float | None:
        # Far in the cold, thermo's vapour pressures underflow.
        return -math.inf if value == 0.0 else super().logarithm(value)


VAPOR_PRESSURE = PureProperty(
    name="vapor_pressure",
    unit="Pa",
    display=Display("Pa", is_logarithmic=True),
    spelling=Spelling(
        r"(?:saturated[ _]|saturation[ _])?vapou?r[ _]pressure|p_?(?:sat|vap|s|ex)",
        {"Vapor or sublimation pressure, kPa": 1e3},
        "Pa",
        "kPa",
    ),
    curve=_AntoineForm(variable=inverse_temperature, rejoins_when_hot=True),
    thermo_pure=ThermoPure(
        "VaporPressure",
        ("Tb", "Tc", "Pc", "omega"),
        on_chemical="VaporPressure",
        on_mixture="VaporPressures",
        on_package="VaporPressures",
    ),
    misread_threshold=0.5,
)
