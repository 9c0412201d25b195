"""How large a property's errors are, and what its fits assume."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..equations.conditions import EXTRAPOLATION_LIMIT
from ..equations.elementwise import Range


class Origin(NamedTuple):
    """Where a pure value comes from, how good it is, and over which temperatures."""

    kind: str
    """"curve" for a pack's; otherwise "reference", "correlation" or "estimate"."""
    error: float
    """Relative half-width of the 95 % interval."""
    T_range: Range
    sources: tuple[str, ...]


class Errors(NamedTuple):
    """The relative half-widths from which a property's 95 % intervals are built.

    Each is a round 95th percentile of the deviations from measurements in its class, adjusted by trial until the
    intervals of `solvmix bank validate` held their share of the rows.
    """

    reference: float
    """Of a reference equation for a pure liquid."""
    correlation: float
    """Of one of thermo's correlations for a pure liquid."""
    estimate: float
    """Of one of thermo's estimates for a pure liquid."""
    ideal: float
    """Of the ideal rule for a pair without water, at equal mole fractions."""
    ideal_aqueous: float
    """Of the ideal rule for a pair with water, at equal mole fractions."""
    third_component: float
    """Of the multicomponent rule, for a ternary of equal mole fractions."""
    drift: float
    """Of a pure curve, 100 K outside its range."""
    pressure: float
    """Of a value at 100 MPa, where the response to pressure is not known."""
    laboratory: float
    """How far one laboratory's series lies from another's, relative to the value."""
    laboratory_share: float
    """How far one laboratory's pair term lies from another's, relative to the term."""
    trend: float
    """Of a small pair term that was measured at one temperature, 150 K from there."""
    solute: float
    """The most that a dissolved solid changes ln(value), for each unit of its mass fraction."""
    from_ions: float = 0.0
    """Of a salt's effect that is built from its ions, for each unit of its mass fraction."""
    from_formula: float = 0.0
    """Of a solute's effect that is estimated from its formula, for each unit of its mass fraction."""
    other_solvent: float = 0.0
    """Of a solute's effect that is carried over from water, for each unit of its mass fraction."""
    contrast: Callable[[float, float], float] = lambda first, second: 1.0
    """From two liquids' pure values, gives the factor on the ideal rule's error for their pair."""


class Priors(NamedTuple):
    """What a property's fits assume before they see any data.

    Sizes are relative standard deviations. They are round values, chosen by trial on the bank's measurements.
    """

    noise: float
    """Scatter within one laboratory's series."""
    offset: float
    """Difference between two laboratories' samples of a pure liquid."""
    term: float
    """Size of a pair term that the data have not yet shown to be larger."""
    term_slope: float
    """Change of a pair term over 30 K, relative to its size, beyond the typical growth."""
    curve: tuple[float, ...]
    """Error of one of thermo's correlations in level, and in the first three powers of (T − T_mid) / 30 K."""
    guessed_curve: tuple[float, ...]
    """Error of one of thermo's estimates in level, and in the first three powers of (T − T_mid) / 30 K."""
    outlier: float
    """No row that is nearer to the fit than this is dropped."""
    wrong_end: float
    """A series that heads for a pure value this far from the known one is of another compound."""
    agreement: float
    """Two values of a pure liquid that are this near each other count as agreeing."""
    largest_term: float
    """A pair whose relative excess is larger than this is dropped."""
    limits: Range
    """Values that a liquid can have at all, in SI units."""
    typical: float
    """The value of an ordinary liquid, in SI units."""
    correlation_weight: float = 1.0
    """How many laboratories one of thermo's correlations is worth."""
    rich_enough: float = 0.6
    """A compound gets a curve only if some row holds this fraction of it, unless thermo has none."""
    source_noise: Mapping[str, float] = {}
    """The scatter of the sources that have more than `noise`, each by a part of its citation."""
    growth: float = 0.0
    """d ln(term)/dτ of a pair without water whose own rows do not tell: a round median over the pairs whose rows do."""
    aqueous_growth: float = 0.0
    """d ln(term)/dτ of a pair with water whose own rows do not tell."""
    extrapolation_limit: float = EXTRAPOLATION_LIMIT
    """How far in τ = 298.15 K / T − 1 a fitted pair term follows its trend beyond its rows."""
