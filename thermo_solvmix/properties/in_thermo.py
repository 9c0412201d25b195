"""How a property appears in thermo: its classes, its unit there, and how its methods are read."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

ThermoObject: TypeAlias = Any
"""An object or class of thermo's, which has no usable annotations."""

REFERENCE_METHODS = frozenset(
    {"HEOS_FIT", "REFPROP_FIT", "COOLPROP", "IAPWS_PERMITTIVITY", "IAPWS_PSAT", "IAPWS_SIGMA"}
)
"""thermo's methods that are reference equations."""
ESTIMATED_METHODS = frozenset(
    {"MMSNM0", "HTCOSTALD", "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN", "BHIRUD_NORMAL", "TOWNSEND_HALES", "EOS"}
    | {"CAMPBELL_THODOS", "LETSOU_STIEL", "JOBACK", "PRZEDZIECKI_SRIDHAR"}
    | {"AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "BOILING_CRITICAL", "SANJARI"}
    | {"MIQUEU", "BROCK_BIRD", "SASTRI_RAO", "PITZER_SIGMA", "ZUO_STENBY", "Aleem"}
    | {"DADGOSTAR_SHAW", "ROWLINSON_POLING", "ROWLINSON_BONDI"}
    | {"GHARAGHEIZI_L", "SHEFFY_JOHNSON", "SATO_RIEDEL", "LAKSHMI_PRASAD", "BAHADORI_L", "NICOLA", "NICOLA_ORIGINAL"}
)
"""thermo's methods that rest on no measurement of the property itself."""


def method_kind(method: str | None) -> str:
    """What one of thermo's methods is: a "reference" equation, an "estimate", or a "correlation" of measurements."""
    if method in REFERENCE_METHODS:
        return "reference"
    return "estimate" if method in ESTIMATED_METHODS else "correlation"


class ThermoUnit:
    """Converts between a property's value and the quantity that thermo's objects give. Here the two are the same.

    Molar masses `MW` are in g/mol.
    """

    def to_thermo(self, value: float, MW: float) -> float:
        return value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return quantity

    def from_logarithm(self, ln_value: float, MW: float) -> float:
        """thermo's quantity from the logarithm of the value."""
        return self.to_thermo(math.exp(ln_value), MW)


class PerMole(ThermoUnit):
    """For a property per kilogram that thermo gives per mole."""

    def to_thermo(self, value: float, MW: float) -> float:
        return 1e-3 * MW * value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return 1e3 * quantity / MW


class MolarVolume(ThermoUnit):
    """For the density in kg/m³, which thermo gives as the molar volume V = M/ρ in m³/mol."""

    def to_thermo(self, value: float, MW: float) -> float:
        return 1e-3 * MW / value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return 1e-3 * MW / quantity

    def from_logarithm(self, ln_value: float, MW: float) -> float:
        return 1e-3 * MW * math.exp(-ln_value)


def extrapolated(obj: ThermoObject, method: str, T: float) -> float | None:
    """The value of one method of a pure property object, with thermo's own extrapolation beyond its range."""
    return obj._calculate_extrapolate(T, method)


class ThermoPure(NamedTuple):
    """thermo's class for a property of a pure liquid, and how to read its objects."""

    name: str
    arguments: tuple[str, ...]
    """The constants that `Chemical` passes to the class."""
    on_chemical: str
    """The attribute of a `Chemical` that holds the object."""
    on_mixture: str
    """The attribute of a `Mixture` that holds the list of them."""
    on_package: str
    """The attribute of a `PropertyCorrelationsPackage` that holds the list of them."""
    by_method: Callable[[ThermoObject, str, float], float | None] = extrapolated
    """Gives an object's value by a named method, at any temperature."""
    in_mixture: Callable[[ThermoObject, float], float | None] | None = None
    """Gives an object's value as a mixture should see it, if that is not simply the value of its selected method."""
    supercritical: Callable[[float, ThermoObject, float], float] | None = None
    """From a value, the object and T, gives that value kept sensible above the critical temperature."""
    is_absurd: Callable[[ThermoObject, float | None], bool] = lambda obj, Tb: False
    """From an object and the boiling point, tells whether its selected method must be refused."""
    is_integrated: bool = False
    """Whether thermo integrates the property over the temperature."""
    handbook_methods: tuple[str, ...] = ()
    """thermo's single values for 25 °C, which the bank takes in where thermo's default is an estimate or far off."""


class ThermoMixture(NamedTuple):
    """The class for a property of a mixture: thermo's, or one that the plugin adds."""

    name: str
    """Of the class, and of the attribute under which mixtures and packages hold its object."""
    accessor: str = ""
    """If thermo lacks the class: the name under which mixtures and phases get the value."""
    description: str = ""
    """If thermo lacks the class: what the property is called in docstrings."""
    largest: float = 0.0
    """If thermo lacks the class: the largest valid value."""
    arguments: Mapping[str, object] = {}
    """What a stock `Mixture` passes to the class besides the components."""
    is_poor: Callable[[str | None, Sequence[str], bool], bool] = lambda method, CASs, has_gas: False
    """From thermo's method, the components, and whether a gas is dissolved: whether our ideal rule alone beats it."""
