"""What the rest of the package asks of a property. The defaults suit most; a property's module overrides the others."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..equations.conditions import EXTRAPOLATION_LIMIT, T_REFERENCE
from ..equations.elementwise import Array, Mask, OfTemperature, Range, Values, exp, log, polynomial, weighted_sum
from ..solutes.brine_models import BrineModel
from .facts import (
    Display,
    Errors,
    Ingredients,
    Origin,
    PairFacts,
    Priors,
    SoluteFacts,
    SolventFacts,
    Spelling,
    ThermoMixture,
    ThermoObject,
    ThermoPure,
)


class PureProperty:
    """A property of pure liquids, for which a pack can hold curves."""

    name: str
    """As packs, JSON and `explain` spell it."""
    unit = ""
    display = Display()
    spelling: Spelling
    thermo_pure: ThermoPure | None = None
    coolprop_output = ""
    """CoolProp's letter for it, if Melinder's coolant correlations may fill in where nothing is measured."""
    suspicious: float
    """A user's file that is this far from the shipped model has probably been misread."""

    goals: Mapping[str, tuple[float, float]] = {}
    """The median and 95th-percentile errors, in % or K, that `solvmix bank validate --quick` checks against."""
    is_tabulated_by_mole = False
    """Whether the bank's measurements are per mole, though the property is per kilogram."""
    is_signed = False
    """Whether it can be negative."""
    is_temperature = False
    """If so, its units have different zeros, and a row needs no other temperature."""
    coefficient_names: tuple[str, ...] = ()
    """Set where the form is a standard one, whose coefficients a fit's report gives."""
    rejoins_when_hot = False
    """Whether a curve merges into thermo's before the critical point."""
    curvature_is_heat_capacity = False
    """If so, an offset from thermo's curve goes on straight in 1/T, which leaves the heat capacity thermo's."""
    extrapolates_itself = True
    """Whether thermo's object takes the joined curve beyond thermo's own range too."""
    is_integrated = False
    """Whether thermo integrates it over the temperature."""
    handbook_methods: tuple[str, ...] = ()
    """thermo's single values for 25 °C, which the bank takes in where thermo's default is an estimate or far off."""
    pressure_methods: tuple[str, ...] = ()
    """thermo's pressure methods for which the model's own response stands in."""

    def __repr__(self) -> str:
        return f"<{self.label}>"

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    def curve_variable(self, T: Values) -> Values:
        return (T - T_REFERENCE) / 100.0

    def ln_curve(self, coefficients: Sequence[float], T: float) -> float:
        """ln(value) from a pack's coefficients."""
        return float(polynomial(coefficients, self.curve_variable(T)))

    def curve_fault(self, coefficients: Sequence[float], T_range: Range) -> str | None:
        """Why a pack's coefficients cannot be meant."""
        if abs(coefficients[0]) > math.log(1e12):
            return "these give the logarithm of the value, and the first is too large"
        return None

    def bounded(self, ln_value: float, ln_at_edge: float) -> float:
        """An extrapolated ln(value), kept physical."""
        return ln_value

    def curve_to_thermo(self, ln_value: float, MW: float) -> float:
        """A curve's ln(value) as the quantity that thermo's pure object gives."""
        return math.exp(ln_value)

    def ln_by_method(self, obj: ThermoObject, method: str, T: float, MW: float) -> float | None:
        """ln(value) by one method of thermo's pure object, also beyond its range."""
        value = obj._calculate_extrapolate(T, method)
        return math.log(value) if value is not None and value > 0.0 else None

    def by_selected_method(self, obj: ThermoObject, T: float) -> float | None:
        """The quantity of thermo's pure object, as mixtures should see it."""
        return obj.T_dependent_property(T)

    def is_absurd(self, obj: ThermoObject, Tb: float | None) -> bool:
        """Whether thermo's selected method must be refused."""
        return False


class Property(PureProperty):
    """A property of mixtures: an ideal rule on pure values in a working form, and pair terms on top."""

    thermo_mixture: ThermoMixture
    errors: Errors
    priors: Priors

    smallest = 0.0
    excess_of: "Property | None" = None
    """Set on a quantity that is nothing but the sum of another property's pair terms."""

    is_additive = True
    """Whether the working form is the mole average plus the pair terms. If not, the terms add to its logarithm."""
    works_in_logarithms = False
    term_is_volume = False
    """Whether a pair term is a molar volume, and not a relative change."""
    is_weighted = False
    """Whether it mixes by fractions that are weighted with `size`, and not by mole fractions."""
    favours_lower = False
    """Whether each pair's weighting is fitted, as at a surface that the liquid with the lower value crowds into."""
    uses_volumes = False
    uses_mixture_volume = False
    responds_to_pressure = True
    brine: BrineModel | None = None
    takes_ions = False
    """Whether salts act by Zuber's model, and are no part of the solvent."""
    solute_is_relative = True
    """Whether a solute's effect adds to ln(value). If not, it is the solute's own value, and mixes by mass."""
    takes_melts = False
    """Whether thermo's objects mix in a salt as its melt, for want of a model."""

    softening: float | None = None
    """If set, unmeasured pairs are predicted, and terms larger than this are learnt on a logarithmic scale."""
    learns_growth = False
    """Whether each pair gets a rate from `model.trend`, in place of `growth`."""
    is_estimated = False
    """Whether unmeasured pairs are predicted from `term_features` instead."""
    trend_reach = EXTRAPOLATION_LIMIT
    """How far in coldness a fitted pair term follows its trend beyond its rows."""
    shows_mixing = False
    """Whether a whole measured isotherm is evidence of a single liquid."""
    falls_when_hot = False
    """Whether a pure value falls all the way to the critical point."""
    always_falls = False
    """Whether it falls with temperature in the cold too, and in every mixture."""
    trusts_estimated_shapes = True
    """If not, a fit starts from `typical_curve` where thermo's curve is an estimate, or far from the data."""
    per_methylene: float | None = None
    """What a further CH2 group adds to the working form, where homologues say something about a compound."""
    excess_sign = 1.0
    """The sign of the relative excess of a row whose value lies above the ideal one."""

    @property
    def is_predicted(self) -> bool:
        return self.is_estimated or self.softening is not None

    def brine_covers(self, CAS: str | None) -> bool:
        return self.brine is not None and CAS in self.brine.electrolytes()

    def to_working(self, value: Values, MW: Values) -> Values:
        return value

    def from_working(self, working: Values, MW: Values) -> Values:
        return working

    def working_from_thermo(self, quantity: float, MW: float) -> float:
        return quantity

    def to_thermo(self, value: float, MW: float) -> float:
        """A value as the quantity that thermo's mixture object gives."""
        return value

    def from_thermo(self, quantity: float, MW: float) -> float:
        return quantity

    def ideal(self, mix: Ingredients) -> Values:
        """The ideal rule, in the working form."""
        return weighted_sum(mix.zs, mix.pures)

    def size(self, MW: Values, volume: Values) -> Values:
        """What a mole of a liquid counts for in a pair without a term, if the property `is_weighted`."""
        return MW

    def improves_on(self, method: str | None, CASs: Sequence[str], has_gas: bool) -> bool:
        """Whether the ideal rule alone beats a method of thermo's. `has_gas` is for one dissolved in a liquid."""
        return False

    def term_features(self, pair: PairFacts) -> list[Values]:
        """A predicted term, at the pair's nodes and without x1 x2, is a fitted sum of these."""
        return []

    def enrichment_features(self, pair: PairFacts) -> list[float]:
        """Likewise what is added to its enrichment, if the property `favours_lower`."""
        return []

    def shape_features(self, pair: PairFacts) -> list[float]:
        """Likewise what sets its breadth and its sharpness."""
        return []

    def to_solute_form(self, value: Values, density: Values) -> Values:
        """The form in which solutes add by mass. Only a rule that `uses_mixture_volume` gets a density."""
        return log(value) if self.solute_is_relative else value

    def from_solute_form(self, form: Values, density: Values) -> Values:
        return exp(form) if self.solute_is_relative else form

    def solute_effect(self, solute: SoluteFacts, W: Values, T: Values) -> Values:
        """An estimate for each unit of a solute's mass fraction in water, where all solutes together have `W`."""
        return 0.0

    def solute_growth(self, effect: Values, W: Values, T: Values, T_known: Values) -> Values:
        """A known effect at another temperature, as far as its change goes with its size and not with the estimate."""
        return effect

    def solute_transfer(self, solute: SoluteFacts, solvent: SolventFacts) -> float:
        """What another solvent adds to that."""
        return 0.0

    def past_critical(self, working: float, obj: ThermoObject, T: float) -> float:
        """A component's working value at any temperature, kept sensible above its critical one."""
        return working

    def under_pressure(self, working: Values, compression: Values, response: Values) -> Values:
        """A pure value in the working form, from ln(V0/V) and the property's d ln(value) / d ln(density)."""
        return working * exp(compression * response)

    def typical_response(self, working: float, Tr: float, volume: float) -> tuple[float, float]:
        """The polynomial and the bend of a `PressureCurve`, by a regression over the liquids that have one."""
        return 0.0, 0.0

    def relative_excess(self, ln_value: Array, ideal: Array, MW: Values) -> tuple[Array, Array]:
        """How far measured values lie from the working form `ideal`, and what a unit of pair term adds to that."""
        return ln_value - np.log(self.from_working(ideal, MW)), np.ones_like(ideal)

    def term_fault(self, largest: float) -> str | None:
        """Why a pack's pair term of this size cannot be meant."""
        return None

    def growth(self, is_aqueous: bool) -> float:
        """d ln(term)/dτ of a pair whose own data do not tell: a round median over those that do."""
        return 0.0

    def contrast(self, first: float, second: float) -> float:
        """The share of the typical error of ideal mixing that two liquids with these values have."""
        return 1.0

    def from_volume(self, CAS: str, volume: OfTemperature, known: tuple[float, float] | None) -> OfTemperature | None:
        """The pure value of a property that thermo has no class for. `known` is a pack's temperature and value."""
        return None

    def handbook_origin(self, CAS: str) -> Origin:
        """What `from_volume` rests on where no pack has a curve."""
        return Origin("estimate", self.errors.estimate, (T_REFERENCE, T_REFERENCE), ())

    def typical_curve(self, T_known: float, value: float, volume: OfTemperature) -> OfTemperature:
        """ln(value) of the usual shape through one point."""
        return lambda T: math.log(value) + self.priors.typical_slope * (T - T_known)

    def shape_uncertainty(self, ln_value: OfTemperature, T: float) -> float:
        """By how much a curve's shape is less certain than `priors.curve` says."""
        return 1.0

    def is_sound_in_the_cold(self, ln_value: OfTemperature, T: float) -> bool:
        """Whether a curve is credible well below `T`."""
        return True

    def is_impossible(self, atoms: Mapping[str, int], volumes: Array, values: Array) -> Mask:
        """Which measured values a pure liquid of this formula and these molar volumes cannot have."""
        return np.zeros(len(values), dtype=bool)
