"""A property as the few parts that it is made of. Each property's module hands them in."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .curves import CurveForm, CurveShape, DerivedCurve
from .in_thermo import ThermoMixture, ThermoObject, ThermoPure, ThermoUnit
from .prediction import ByGaussianProcess, ByRegression
from .rules import MixingRule, VolumeRule
from .spelling import Display, Spelling
from .statistics import Errors, Priors


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Quantity:
    """Something that is measured, and that files, commands and `explain` can name."""

    name: str
    """As packs, JSON and `explain` spell it."""
    unit: str = ""
    """The SI unit, as it is printed."""
    display: Display = Display()
    spelling: Spelling
    misread_threshold: float = math.inf
    """A user's file that is this far from the shipped model, in ln(value), has probably been misread. By trial."""
    goals: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """For each kind of held-out rows, the median and 95th-percentile errors that validation aims at, in % or K."""
    coolprop_key: str = ""
    """CoolProp's name for it, if Melinder's coolant correlations may fill in where nothing is measured."""
    is_signed: bool = False
    """Whether it can be negative."""
    is_temperature: bool = False
    """Whether it is a temperature, so that its units have different zeros and a row needs no other temperature."""

    def __repr__(self) -> str:
        return f"<{self.label}>"

    @property
    def label(self) -> str:
        """The name as it stands in a sentence."""
        return self.name.replace("_", " ")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PureProperty(Quantity):
    """A property of pure liquids, for which a pack can hold curves."""

    curve: CurveForm = CurveForm()
    thermo_pure: ThermoPure | None = None
    """None if thermo has no class for the property."""
    thermo_unit: ThermoUnit = ThermoUnit()
    smallest: float = 0.0
    """No value is lower than this."""

    def thermo_from_curve(self, ln_value: float, MW: float) -> float:
        """The quantity of thermo's pure object, from a curve's ln(value) and the molar mass in g/mol."""
        quantity = self.thermo_unit.from_logarithm(ln_value, MW)
        return self.smallest if quantity < self.smallest else quantity

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        """ln(value) by one method of thermo's pure object, also beyond its range; None if it has no value there."""
        assert self.thermo_pure is not None
        quantity = self.thermo_pure.by_method(obj, method, T)
        return self.curve.logarithm(self.thermo_unit.from_thermo(quantity, MW) if quantity else quantity)


class PressureResponse(NamedTuple):
    """How a property of a pure liquid follows its compression c = ln(V0/V): ln(value/value0) = c (p + q c/(1 + 2c))."""

    thermo_methods: tuple[str, ...]
    """thermo's pressure methods for which this response stands in."""
    typical: Callable[[float, float, float], tuple[float, float]] = lambda working, Tr, volume: (1.0, 0.0)
    """Gives p and q of an unmeasured liquid, from its value in the working form, T/Tc and its volume in m³/mol."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Property(PureProperty):
    """A property of mixtures: pure curves, a mixing rule, and pair terms on top."""

    rule: MixingRule
    thermo_mixture: ThermoMixture
    errors: Errors
    priors: Priors
    shape: CurveShape = CurveShape()
    derived: DerivedCurve | None = None
    """Where the pure values come from if thermo has no class for them. Without it they are the packs' curves alone."""
    pressure: PressureResponse | None = None
    """None if the pure values are taken as those at one atmosphere."""
    prediction: ByGaussianProcess | ByRegression | None = None
    """None if unmeasured pairs mix by the ideal rule."""
    excess_of: "Property | None" = None
    """Set on a quantity that is nothing but the sum of another property's pair terms."""

    @property
    def responds_to_pressure(self) -> bool:
        """Whether the pressure acts, on the pure values or through the mixture's volume."""
        return self.pressure is not None or self.rule.uses_mixture_volume

    def working_from_thermo(self, quantity: float, MW: float) -> float:
        """The form in which the property mixes, from the quantity of thermo's objects and the molar mass in g/mol."""
        if type(self.rule) is VolumeRule:  # both are the molar volume
            return quantity
        return self.rule.to_working(self.thermo_unit.from_thermo(quantity, MW), MW)  # type: ignore[return-value]
