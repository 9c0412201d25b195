"""A pack and the entries it holds. Compounds are keyed by CAS number, and all units are SI."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias, overload

import numpy as np

from ..equations.conditions import EXTRAPOLATION_LIMIT, TINY, inverse_temperature
from ..equations.elementwise import Array, Range, Values, clip, exp, extremes, polynomial, tanh
from ..equations.excess import skewed_difference
from ..equations.nrtl import BinaryNRTL, nrtl_unknowns
from ..equations.smoothing import smoothstep
from ..equations.weighting import Weighting
from .liquidus import Liquidus
from .pressure_curve import PressureCurve
from .solute_term import SoluteTerm

SOLVMIX = "SOLVMIX"
"""The name of the default model among thermo's methods."""
ACTIVITY = "activity"
"""The section of a pack file, and the predictor, for activity coefficients."""

X_FADE = 0.2
"""A term that corrects another vanishes this far in mole fraction from its rows. Chosen by trial."""
COLD_FADE = (120.0, 180.0)
"""Between these temperatures in K pair terms vanish, since nothing is known of them in the cryogenic range."""

Pair: TypeAlias = tuple[str, str]
"""Two CAS numbers."""


def pair_key(first: str, second: str) -> Pair:
    """Two CAS numbers in sorted order."""
    return (first, second) if first < second else (second, first)


@dataclass(frozen=True)
class Curve:
    """A pure liquid's property.

    Attributes:
        coefficients: ln(value in SI units) as a polynomial in (T − 298.15)/100, or for viscosity in
            298.15/T − 1. For a vapour pressure, Antoine's A, B and C (Pa, K, log10).
        T_range: The measured temperatures, K.
        error: Relative half-width of the 95 % interval.
        points: How many measurements it rests on.
        sources: Their citations.
        follows_below: Below `T_range`, take the shape of thermo's curve; otherwise extrapolate this one.
        follows_above: The same above it.
        rejoins: Merge into thermo's curve before the critical point.
        method: Its name on thermo's pure object.
        reach: Within how many kelvins below and above `T_range` it returns to the curve that it follows. On a
            side with 0 it keeps its offset.
        base: The curve that it follows, if not thermo's.
        corrects: For a vapour pressure, one of thermo's methods. The coefficients are then a and b of a correction
            to it, ln(P / P_thermo) = a + b (298.15/T − 1), which leaves a phase's heat capacity as it was.

    Examples:
        >>> Curve((6.66, -0.14), (283.15, 323.15), error=0.001, points=5, sources=("our lab",)).method
        'SOLVMIX'
    """

    coefficients: tuple[float, ...]
    T_range: Range
    error: float
    points: int
    sources: tuple[str, ...]
    follows_below: bool = True
    follows_above: bool = True
    rejoins: bool = True
    method: str = SOLVMIX
    reach: Range = (0.0, 0.0)
    base: "Curve | None" = None
    corrects: str | None = None

    def fade_distance(self, T: float) -> float:
        """Within how many kelvins the curve returns to the one that it follows, on the side of `T`; 0 for never."""
        return self.reach[1] if self.T_range[1] < T else self.reach[0]

    reach_towards = fade_distance  # the released name


class TemperatureShape(NamedTuple):
    """How a pair term goes on outside its measured temperatures; as arrays, how several do."""

    hot_edge: Values
    cold_edge: Values
    """The ends of the measured range, as τ = 298.15 K / T − 1."""
    growth: Values
    fade_start: Values
    fade_end: Values
    """Between these temperatures the term goes to zero ahead of the critical point, K."""
    cold_shift: Values
    """How far the cryogenic fade is moved down, for a term that is measured there; zero or negative, K."""
    unfaded_from: float
    unfaded_to: float
    """Between these temperatures neither fade acts, K."""
    extrapolation_limit: Values = EXTRAPOLATION_LIMIT


def term_at_temperature(factors: Sequence[Values], T: Values, shape: TemperatureShape) -> Values:
    """exp(growth τ) Σ_m factors[m] τ^m with τ = 298.15 K / T − 1, which is a pair term without x1 x2.

    Beyond the measured range the sum goes on along its tangent, while τ levels off. The whole then fades to zero
    towards the critical point, and towards cryogenic temperatures.
    """
    tau = inverse_temperature(T)
    edge = clip(tau, shape.hot_edge, shape.cold_edge)
    beyond = shape.extrapolation_limit * tanh((tau - edge) / shape.extrapolation_limit)
    value = factors[-1]
    slope: Values = 0.0
    for factor in factors[-2::-1]:  # Horner's rule, for the sum and its derivative
        slope = slope * edge + value
        value = value * edge + factor
    value = (value + slope * beyond) * exp(shape.growth * (edge + beyond))
    coldest, hottest = extremes(T)
    if hottest > shape.unfaded_to:
        value = value * (1.0 - smoothstep(T, shape.fade_start, shape.fade_end))
    if coldest < shape.unfaded_from:
        value = value * smoothstep(T - shape.cold_shift, *COLD_FADE)
    return value


@dataclass(frozen=True)
class PairTerm:
    """A binary's excess: x1 x2 exp(growth τ) Σ_m Σ_k c_mk τ^m s^k.

    τ = 298.15 K / T − 1, and s = (d + skew) / (1 + skew d) with d = x1 − x2. For density the term is the excess volume
    in m³/mol; for the other properties it is ln(value / ideal value).

    Attributes:
        coefficients: The c_mk, by power of τ and of s.
        T_range: The measured temperatures, K.
        error: Relative half-width of the property's 95 % interval at equal mole fractions, without the pure
            curves' part.
        points: How many measurements it rests on.
        sources: Their citations.
        x_range: The measured x1.
        skew: Between −1 and 1.
        growth: d ln(term)/dτ.
        x_gap: A wide stretch of x1 inside `x_range` that has no measurements.
        T_miscible: Where whole isotherms were measured, which shows that the liquids mix in any ratio, K.
        T_fade: Where the term goes to zero ahead of the critical point, K. The model fills in a missing
            one.
        basis: "measured" or "predicted".
        base: A term that this one is added to, with the same x1.
        reach: If set, this term vanishes that many kelvins outside `T_range`, and 0.2 outside the measured x1.
        beyond_laliberte: For water and an electrolyte: it holds only where Laliberté's fit has ended.
        enrichment: For a property that does not mix by mole, such as the surface tension. Every x in this term, and in
            the ideal rule, is then a weighted fraction: x1/x2 is exp(enrichment) times the ratio of the moles.
        trend_reach: How far in τ the term goes on along its tangent outside `T_range`, before it levels off.
        breadth: Spreads the rise of the weighted fraction over more decades of concentration.
        sharpness: Ends that rise abruptly, as where the enriched component saturates the other.

    Examples:
        >>> term = PairTerm(((-4e-6,),), (293.15, 303.15), error=0.001, points=9, sources=("our lab",))
        >>> term(0.5, 298.15)
        -1e-06
    """

    coefficients: tuple[tuple[float, ...], ...]
    T_range: Range
    error: float
    points: int
    sources: tuple[str, ...]
    x_range: Range = (0.0, 1.0)
    skew: float = 0.0
    growth: float = 0.0
    x_gap: Range | None = None
    T_miscible: Range | None = None
    T_fade: Range | None = None
    basis: str = "measured"
    base: "PairTerm | None" = None
    reach: float | None = None
    beyond_laliberte: bool = False
    enrichment: float = 0.0
    trend_reach: float = EXTRAPOLATION_LIMIT
    breadth: float = 0.0
    sharpness: float = 0.0

    @property
    def weighting(self) -> Weighting:
        """The isotherm that turns the pair's mole fraction into the fraction that the term is written in."""
        return Weighting(float(self.enrichment), self.breadth, self.sharpness)

    def shape(self, difference: Values) -> list[Values]:
        """The factor of each power of τ, at x1 − x2 = `difference`."""
        s = skewed_difference(difference, self.skew)
        factors = [polynomial(row, s) for row in self.coefficients]
        if self.reach is None:
            return factors
        share = self.share_at_composition(0.5 + 0.5 * difference)
        return [share * factor for factor in factors]

    def share_at_composition(self, x1: Values) -> Values:
        """How much of a term that fades counts at `x1`: 1 where it is measured, and 0 from 0.2 beyond."""
        share: Values = 1.0
        for low, high in self.unmeasured():
            share = share * (1.0 - smoothstep(x1, low, low + X_FADE) * smoothstep(x1, high, high - X_FADE))
        return share

    def share_at_temperature(self, T: Values, reach: float) -> Values:
        """How much of a term that fades counts at `T`: 1 in its range, and 0 from `reach` kelvins beyond."""
        low, high = self.T_range
        return smoothstep(T, low - reach, low) * smoothstep(T, high + reach, high)

    def share(self, x1: Values, T: Values) -> Values:
        """How much of this term counts at a state, from 0 to 1. Its base always counts in full."""
        if self.reach is None:
            return 1.0
        return self.share_at_composition(x1) * self.share_at_temperature(T, self.reach)

    def on_own_scale(self, z1: Values, z2: Values) -> Values:
        """The x1 of this term, from the mole fractions of its two components in any mixture."""
        x1 = z1 / (z1 + z2 + TINY)
        return self.weighting.of(x1) if any(self.weighting) else x1

    def by_mole(self, x_range: Range) -> Range:
        """A range of the term's own x1, as mole fractions."""
        low, high = (clip(x1, 0.0, 1.0) for x1 in x_range)
        return (self.weighting.moles(low), self.weighting.moles(high)) if any(self.weighting) else (low, high)

    def layers(self) -> list["PairTerm"]:
        """This term and those beneath it."""
        return [self] if self.base is None else [self, *self.base.layers()]

    def mirrored(self) -> "PairTerm":
        """The same term with x1 for the other component."""
        return replace(
            self,
            coefficients=tuple(tuple(c * (-1) ** k for k, c in enumerate(row)) for row in self.coefficients),
            skew=-self.skew,
            enrichment=-self.enrichment,
            x_range=(1.0 - self.x_range[1], 1.0 - self.x_range[0]),
            x_gap=self.x_gap and (1.0 - self.x_gap[1], 1.0 - self.x_gap[0]),
            base=self.base and self.base.mirrored(),
        )

    def unmeasured(self) -> list[Range]:
        """The stretches of x1 without measurements; those at the ends reach beyond 0 and 1."""
        low, high = self.x_range
        stretches = []
        if low > 0.0:
            stretches.append((-1.0, low))
        if self.x_gap:
            stretches.append(self.x_gap)
        if high < 1.0:
            stretches.append((high, 2.0))
        return stretches

    @cached_property
    def temperature_shape(self) -> TemperatureShape:
        """The term's measured range and its fades, in the form that `term_at_temperature` takes."""
        low, high = self.T_range
        fade_start, fade_end = self.T_fade or (1e9, 2e9)  # never
        cold_shift = min(0.0, low - COLD_FADE[1])
        return TemperatureShape(
            hot_edge=inverse_temperature(high),
            cold_edge=inverse_temperature(low),
            growth=self.growth,
            fade_start=fade_start,
            fade_end=fade_end,
            cold_shift=cold_shift,
            unfaded_from=COLD_FADE[1] + cold_shift,
            unfaded_to=fade_start,
            extrapolation_limit=self.trend_reach,
        )

    @cached_property
    def plain_range(self) -> Range:
        """The temperatures between which nothing is levelled off or faded."""
        return self.T_range[0], min(self.T_range[1], self.temperature_shape.unfaded_to)

    def at_temperature(self, factors: Sequence[Values], T: Values) -> Values:
        """This term without x1 x2 and without its base, from the `factors` of the powers of τ at a composition."""
        value = term_at_temperature(factors, T, self.temperature_shape)
        return value if self.reach is None else value * self.share_at_temperature(T, self.reach)

    @overload
    def __call__(self, x1: float, T: float) -> float: ...
    @overload
    def __call__(self, x1: Array, T: Values) -> Array: ...
    @overload
    def __call__(self, x1: Values, T: Values) -> Values: ...
    def __call__(self, x1: Values, T: Values) -> Values:
        return x1 * (1.0 - x1) * self.factor(2.0 * x1 - 1.0, T)

    def factor(self, difference: Values, T: Values) -> Values:
        """The term with its base, without x1 x2, at x1 − x2 = `difference`."""
        return sum(layer.at_temperature(layer.shape(difference), T) for layer in self.layers())


@dataclass(frozen=True)
class ActivityTerm:
    """A binary's NRTL parameters, in thermo's form: τ = a + b/T + e ln T, α = c + d T and G = exp(−α τ).

    Attributes:
        tau12: a, b and e, with T in K.
        tau21: The same in the other direction.
        alpha: c and d.
        T_range: The measured temperatures, K.
        error: Half-width of the 95 % interval of Gᴱ / (x1 x2 RT).
        points: How many measurements it rests on.
        sources: Their citations.
        kinds: What was measured: "bubble_pressure", "excess_enthalpy", "infinite_dilution", "liquid_liquid" or
            "gas_solubility".
        basis: "measured" or "predicted".

    Examples:
        >>> term = ActivityTerm((0, -55, 0), (0, 670, 0), (0.3, 0), (351, 373), 0.1, points=12, sources=("our lab",))
        >>> term.mirrored().tau12
        (0, 670, 0)
    """

    tau12: tuple[float, ...]
    tau21: tuple[float, ...]
    alpha: tuple[float, ...]
    T_range: Range
    error: float
    points: int
    sources: tuple[str, ...]
    kinds: tuple[str, ...] = ()
    basis: str = "measured"

    @property
    def origin(self) -> str:
        """How the parameters were obtained, as `explain` says it."""
        kinds = ", ".join(kind.replace("_", " ") for kind in self.kinds)
        if self.points:
            return f"NRTL fitted to {self.points} points of {kinds}"
        return f"NRTL from {kinds or 'a prediction'}"

    def mirrored(self) -> "ActivityTerm":
        """The same parameters with the other compound as component 1."""
        return replace(self, tau12=self.tau21, tau21=self.tau12)

    def binary(self, T: Values) -> BinaryNRTL:
        """The pair's NRTL equation at a temperature in K."""
        return BinaryNRTL(nrtl_unknowns(self.tau12, self.tau21, self.alpha), T)

    @cached_property
    def T_split(self) -> Range | None:
        """The temperatures between which two liquids may form, K; None if they never do.

        They are found on a grid, so the range and the test of stability both have a margin.
        """
        T = np.arange(200.0, 605.0, 5.0)
        x1 = 1.0 / (1.0 + np.exp(np.linspace(-7.0, 7.0, 71)))[:, None]
        unstable = T[self.binary(T).thermodynamic_factor(x1).min(0) < 0.003]
        if not len(unstable):
            return None
        low = 0.0 if unstable[0] == T[0] else unstable[0] - 5.0
        high = math.inf if unstable[-1] == T[-1] else unstable[-1] + 5.0
        return low, high


class Sample(NamedTuple):
    """What an `Equation` is evaluated for.

    Attributes:
        T: Temperature, K: a float or an array.
        zs: Mole fractions of the components that are present, by CAS number.
        rule: The multicomponent rule that the user chose.
        pure: `pure(property, CAS)` is the model's value for a pure component at `T`, in SI units.

    Examples:
        >>> Sample(298.15, {"7732-18-5": 1.0}, "radojkovic", lambda prop, CAS: 997.05).zs
        {'7732-18-5': 1.0}
    """

    T: Values
    zs: Mapping[str, Values]
    rule: str
    pure: Callable[[str, str], Values]


@dataclass(frozen=True)
class Equation:
    """A published equation for a whole mixture, which users select by its `method` name.

    Attributes:
        method: Its name.
        prop: The name of a property, or "excess_volume".
        CASs: The components it covers; None for any.
        function: From a `Sample` to the value in SI units.
        T_range: Where it holds, K.
        error: Relative half-width of its 95 % interval.
        sources: Citations.
        caveat: Given the mole fractions, a reason to distrust the result, or None.

    Examples:
        >>> water = Equation("ROUND", "density", ("7732-18-5",), lambda s: 1e3, (273.0, 300.0), 0.01, ("made up",))
        >>> water.covers(["7732-18-5"])
        True
    """

    method: str
    prop: str
    CASs: tuple[str, ...] | None
    function: Callable[[Sample], Values]
    T_range: Range
    error: float
    sources: tuple[str, ...]
    caveat: Callable[[Mapping[str, Values]], str | None] | None = None

    def covers(self, CASs: Sequence[str]) -> bool:
        """Whether the equation is for all of these compounds."""
        return self.CASs is None or set(CASs) <= set(self.CASs)


class Measurement(NamedTuple):
    """A binary's value from a paper's tables or correlation, which the bank's fit takes in.

    Attributes:
        prop: The name of a property.
        CASs: The two components.
        x1: Mole fraction of the first.
        T: Temperature, K.
        value: In SI units.
        source: The citation.

    Examples:
        >>> Measurement("density", ("67-56-1", "7732-18-5"), 0.27, 293.15, 934.5, "our lab").value
        934.5
    """

    prop: str
    CASs: Pair
    x1: float
    T: float
    value: float
    source: str


@dataclass(frozen=True, eq=False)
class Pack:
    """Curves and pair terms for the default model, and equations that are chosen by name.

    Attributes:
        name: Any text.
        curves: `curves[property][CAS]` is a `Curve`.
        pairs: `pairs[property][first, second]` is a `PairTerm` whose x1 belongs to `first`.
        equations: Published equations for whole mixtures.
        measurements: Gives the rows that the bank's next build takes in.
        activities: `activities[first, second]` is an `ActivityTerm` whose component 1 is `first`.
        liquidus: `liquidus[solid, other]` is a `Liquidus`.
        pressure: `pressure[property][CAS]` is a `PressureCurve`.
        solutes: `solutes[property][solute, solvent]` is a `SoluteTerm`.
        predictors: For each property, the arrays that predict its unmeasured pairs.

    Examples:
        >>> term = PairTerm(((-4e-6,),), (293.15, 303.15), error=0.001, points=9, sources=("our lab",))
        >>> list(Pack("our lab", pairs={"density": {("67-56-1", "7732-18-5"): term}}).pairs)
        ['density']
    """

    name: str
    curves: Mapping[str, Mapping[str, Curve]] = field(default_factory=dict)
    pairs: Mapping[str, Mapping[Pair, PairTerm]] = field(default_factory=dict)
    equations: Sequence[Equation] = ()
    measurements: Callable[[], Sequence[Measurement]] | None = None
    predictors: Mapping[str, Mapping[str, np.ndarray]] = field(default_factory=dict)
    activities: Mapping[Pair, ActivityTerm] = field(default_factory=dict)
    liquidus: Mapping[Pair, Liquidus] = field(default_factory=dict)
    pressure: Mapping[str, Mapping[str, PressureCurve]] = field(default_factory=dict)
    solutes: Mapping[str, Mapping[Pair, SoluteTerm]] = field(default_factory=dict)

    def __setstate__(self, state: Mapping[str, object]) -> None:
        # Older pickles lack these.
        newer: dict[str, object] = {"activities": {}, "liquidus": {}, "pressure": {}, "solutes": {}}
        self.__dict__.update({**newer, **state})


GAS_SOLUBILITY = "gas_solubility"
"""The kind of an `ActivityTerm` that stands for a gas in a liquid."""
