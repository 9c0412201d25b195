"""What is measured of a binary's phase equilibria. These are no mixing rules: they rest on the activities."""

from . import PureProperty
from .facts import Display, Spelling


class EquilibriumProperty(PureProperty):
    """A property of mixtures alone."""


class BubblePressure(EquilibriumProperty):
    name, unit = "bubble_pressure", "Pa"
    display = Display("kPa", 1e-3, is_logarithmic=True)
    spelling = Spelling(
        r"(?:bubble|total|boiling)(?:[ _]point)?[ _]pressure|p_?(?:bub|bubble|tot|total)",
        si_unit="Pa",
        example_unit="kPa",
    )
    suspicious = 0.3


class ExcessEnthalpy(EquilibriumProperty):
    name, unit = "excess_enthalpy", "J/mol"
    display = Display("J/mol")
    spelling = Spelling(
        r"excess[ _](?:molar[ _])?enthalpy|(?:heat|enthalpy)[ _]of[ _]mixing"
        r"|h_?m?[_^]?e|h_?mix|(?:δ|delta_?|d)h_?(?:mix)?|δ_?mix_?h",
        {"Excess molar enthalpy (molar enthalpy of mixing), kJ/mol": 1e3},
        "J/mol",
        "J/mol",
        recased_units={"j": "J", "kj": "kJ"},
    )
    is_signed = True
    suspicious = 1.0


BUBBLE_PRESSURE, EXCESS_ENTHALPY = BubblePressure(), ExcessEnthalpy()


class FreezingPoint(PureProperty):
    """The liquidus, which is its own temperature."""

    name, unit = "freezing_point", "K"
    display = Display("°C", csv_unit="K", zero=273.15)
    spelling = Spelling(
        r"(?:freez(?:ing|e)|melting|crystalli[sz]ation)[ _](?:point|temp(?:erature|\.)?)|liquidus(?:[ _]temperature)?"
        r"|t_?(?:f|fp|fr|freeze|liq)|f\.?p\.?",
        {"Solid-liquid equilibrium temperature, K": 1.0},
        "K",
        "°C",
        help="With its unit: -23C.",
    )
    is_temperature = True
    coolprop_output = "T_freeze"
    suspicious = 0.02
    goals = {"compositions": (0.3, 5.0)}


FREEZING_POINT = FreezingPoint()
