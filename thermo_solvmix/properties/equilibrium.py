"""What is measured of phase equilibria. These have no mixing rules: they follow from the Gibbs energy."""

from .base import Quantity
from .spelling import Display, Spelling

BUBBLE_PRESSURE = Quantity(
    name="bubble_pressure",
    unit="Pa",
    display=Display("kPa", 1e-3, is_logarithmic=True),
    spelling=Spelling(
        r"(?:bubble|total|boiling)(?:[ _]point)?[ _]pressure|p_?(?:bub|bubble|tot|total)",
        si_unit="Pa",
        example_unit="kPa",
    ),
    misread_threshold=0.3,
)

EXCESS_ENTHALPY = Quantity(
    name="excess_enthalpy",
    unit="J/mol",
    display=Display("J/mol"),
    spelling=Spelling(
        r"excess[ _](?:molar[ _])?enthalpy|(?:heat|enthalpy)[ _]of[ _]mixing"
        r"|h_?m?[_^]?e|h_?mix|(?:δ|delta_?|d)h_?(?:mix)?|δ_?mix_?h",
        {"Excess molar enthalpy (molar enthalpy of mixing), kJ/mol": 1e3},
        "J/mol",
        "J/mol",
        recased_units={"j": "J", "kj": "kJ"},
    ),
    is_signed=True,
    misread_threshold=1.0,
)

FREEZING_POINT = Quantity(
    name="freezing_point",
    unit="K",
    display=Display("°C", csv_unit="K", zero=273.15),
    spelling=Spelling(
        r"(?:freez(?:ing|e)|melting|crystalli[sz]ation)[ _](?:point|temp(?:erature|\.)?)|liquidus(?:[ _]temperature)?"
        r"|t_?(?:f|fp|fr|freeze|liq)|f\.?p\.?",
        {"Solid-liquid equilibrium temperature, K": 1.0},
        "K",
        "°C",
        help="With its unit: -23C.",
    ),
    is_temperature=True,
    coolprop_key="T_freeze",
    misread_threshold=0.02,
    goals={"compositions": (0.3, 5.0)},
)
