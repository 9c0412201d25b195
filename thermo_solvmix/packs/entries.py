"""A pack and the entries it holds. Compounds are keyed by CAS number, and all units are SI."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..equations.elementwise import Values, clip, exp, extremes, polynomial, tanh
from ..equations.excess import skewed
from ..equations.smoothing import step

SOLVMIX = "SOLVMIX"
WATER = "7732-18-5"
T_REFERENCE = 298.15
P_AMBIENT = 101325.0
UNITS = {"density": "kg/m³", "viscosity": "Pa·s", "permittivity": "", "refractive_index": ""}
PROPERTIES = tuple(UNITS)
CURVE_PROPERTIES = (*PROPERTIES, "vapor_pressure")

COLDNESS_REACH = 0.2
"""How far a pair term follows its trend in coldness beyond the measured range: about 50 K below, 75 K above."""
COLD_FADE = (120.0, 180.0)
"""Pair terms vanish towards cryogenic temperatures, where nothing is known about them."""

Pair = tuple[str, str]


def coldness(T: Values) -> Values:
    """298.15/T − 1, the temperature variable of viscosity curves and of all pair terms."""
    return T_REFERENCE / T - 1.0


def curve_variable(prop: str, T: Values) -> Values:
    return coldness(T) if prop == "viscosity" else (T - T_REFERENCE) / 100.0


def pair_key(first: str, second: str) -> Pair:
    return (first, second) if first < second else (second, first)


@dataclass(frozen=True)
class Curve:
    """A pure liquid's property: ln(value) as a polynomial in `curve_variable`, or Antoine's A, B, C (Pa, K, log10)."""

    coefficients: tuple[float, ...]
    T_range: tuple[float, float]
    error: float
    """Relative half-width of the 95 % interval."""
    points: int
    sources: tuple[str, ...]
    follows_below: bool = True
    follows_above: bool = True
    """Outside `T_range`, take the shape of thermo's curve; otherwise extrapolate this one."""
    rejoins: bool = True
    """Merge into thermo's curve before the critical point."""
    method: str = SOLVMIX


class TemperatureShape(NamedTuple):
    """What `continued` needs of one term, or, as arrays, of several."""

    hot_edge: Values
    cold_edge: Values
    growth: Values
    fade_start: Values
    fade_end: Values
    cold_shift: Values
    unfaded_from: float
    unfaded_to: float


def continued(factors: Sequence[Values], T: Values, shape: TemperatureShape) -> Values:
    """exp(growth τ) Σ_m factors[m] τ^m. Beyond the measured range the sum goes on along its tangent, and fades."""
    tau, (coldest, hottest) = coldness(T), extremes(T)
    edge = clip(tau, shape.hot_edge, shape.cold_edge)
    beyond = COLDNESS_REACH * tanh((tau - edge) / COLDNESS_REACH)
    value, slope = factors[-1], 0.0
    for factor in factors[-2::-1]:
        value, slope = value * edge + factor, slope * edge + value
    value = (value + slope * beyond) * exp(shape.growth * (edge + beyond))
    if hottest > shape.unfaded_to:
        value = value * (1.0 - step(T, shape.fade_start, shape.fade_end))
    return value * step(T - shape.cold_shift, *COLD_FADE) if coldest < shape.unfaded_from else value


@dataclass(frozen=True)
class PairTerm:
    """A binary's excess: x1 x2 exp(growth τ) Σ_m Σ_k coefficients[m][k] τ^m s^k.

    τ is the coldness and s the skewed difference x1 − x2. For density the term is the excess volume in m³/mol; for the
    other properties it is ln(value / ideal value).
    """

    coefficients: tuple[tuple[float, ...], ...]
    T_range: tuple[float, float]
    error: float
    """Relative half-width of the property's 95 % interval at equal mole fractions, without the pure curves' part."""
    points: int
    sources: tuple[str, ...]
    x_range: tuple[float, float] = (0.0, 1.0)
    skew: float = 0.0
    growth: float = 0.0
    x_gap: tuple[float, float] | None = None
    """A wide stretch of x1 inside `x_range` that has no measurements."""
    T_miscible: tuple[float, float] | None = None
    """Where whole isotherms were measured, which shows that the liquids mix in any ratio."""
    T_fade: tuple[float, float] | None = None
    """Where the term goes to zero, ahead of the critical point. The model fills in a missing one."""
    basis: str = "measured"

    def shape(self, difference: Values) -> list[Values]:
        """The factor of each power of τ, at x1 − x2 = `difference`."""
        s = skewed(difference, self.skew)
        return [polynomial(row, s) for row in self.coefficients]

    def unmeasured(self) -> list[tuple[float, float]]:
        """The stretches of x1 without measurements; those at the ends reach beyond 0 and 1."""
        low, high = self.x_range
        return [(-1.0, low)] * (low > 0.0) + ([self.x_gap] if self.x_gap else []) + [(high, 2.0)] * (high < 1.0)

    @cached_property
    def temperature_shape(self) -> TemperatureShape:
        (low, high), (start, end) = self.T_range, self.T_fade or (1e9, 2e9)
        shift = min(0.0, low - COLD_FADE[1])
        return TemperatureShape(
            coldness(high), coldness(low), self.growth, start, end, shift, COLD_FADE[1] + shift, start
        )

    @cached_property
    def plain_range(self) -> tuple[float, float]:
        """The temperatures between which nothing is levelled off or faded."""
        return self.T_range[0], min(self.T_range[1], self.temperature_shape.unfaded_to)

    def at_temperature(self, factors: Sequence[Values], T: Values) -> Values:
        return continued(factors, T, self.temperature_shape)

    def __call__(self, x1: Values, T: Values) -> Values:
        return x1 * (1.0 - x1) * self.at_temperature(self.shape(2.0 * x1 - 1.0), T)


class Sample(NamedTuple):
    """What an `Equation` is evaluated for."""

    T: Values
    zs: Mapping[str, Values]
    """Mole fractions of the components that are present."""
    rule: str
    pure: Callable[[str, str], Values]
    """`pure(property, CAS)` is the model's value for a pure component at `T`."""


@dataclass(frozen=True)
class Equation:
    """A published equation for a whole mixture, which users select by its `method` name."""

    method: str
    prop: str
    """One of `PROPERTIES`, or "excess_volume"."""
    CASs: tuple[str, ...] | None
    """The components it covers; None for any."""
    function: Callable[[Sample], Values]
    T_range: tuple[float, float]
    error: float
    sources: tuple[str, ...]
    caveat: Callable[[Mapping[str, Values]], str | None] | None = None
    """Given the mole fractions, a reason to distrust the result."""

    def covers(self, CASs: Sequence[str]) -> bool:
        return self.CASs is None or set(CASs) <= set(self.CASs)


class Measurement(NamedTuple):
    """A binary's value from a paper's tables or correlation, which the bank's fit takes in."""

    prop: str
    CASs: Pair
    x1: float
    T: float
    value: float
    source: str


@dataclass(frozen=True, eq=False)
class Pack:
    """Curves and pair terms for the default model, and equations that are chosen by name.

    `curves[property][CAS]` is a `Curve`. `pairs[property][first, second]` is a `PairTerm` whose x1 belongs to `first`.
    """

    name: str
    curves: Mapping[str, Mapping[str, Curve]] = field(default_factory=dict)
    pairs: Mapping[str, Mapping[Pair, PairTerm]] = field(default_factory=dict)
    equations: Sequence[Equation] = ()
    measurements: Callable[[], Sequence[Measurement]] | None = None
    predictors: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """For each property, the arrays that predict its unmeasured pairs."""
