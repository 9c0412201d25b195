"""The tables that a property's module fills in."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..equations.elementwise import Array, Fractions, Mask, Number, Range, Values

ThermoObject: TypeAlias = Any
"""An object or class of thermo's, which has no usable annotations."""

REFERENCE_METHODS = frozenset(
    {"HEOS_FIT", "REFPROP_FIT", "COOLPROP", "IAPWS_PERMITTIVITY", "IAPWS_PSAT", "IAPWS_SIGMA"}
)
ESTIMATED_METHODS = frozenset(
    {"MMSNM0", "HTCOSTALD", "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN", "BHIRUD_NORMAL", "TOWNSEND_HALES", "EOS"}
    | {"CAMPBELL_THODOS", "LETSOU_STIEL", "JOBACK", "PRZEDZIECKI_SRIDHAR"}
    | {"AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "BOILING_CRITICAL", "SANJARI"}
    | {"MIQUEU", "BROCK_BIRD", "SASTRI_RAO", "PITZER_SIGMA", "ZUO_STENBY", "Aleem"}
    | {"DADGOSTAR_SHAW", "ROWLINSON_POLING", "ROWLINSON_BONDI"}
    | {"GHARAGHEIZI_L", "SHEFFY_JOHNSON", "SATO_RIEDEL", "LAKSHMI_PRASAD", "BAHADORI_L", "NICOLA", "NICOLA_ORIGINAL"}
)


class Display(NamedTuple):
    """How the command shows a property."""

    unit: str = ""
    factor: float = 1.0
    """What an SI value is multiplied by to be in `unit`."""
    csv_unit: str = ""
    is_logarithmic: bool = False
    zero: float = 0.0
    """The SI value that is shown as zero."""

    def shown(self, value: Number) -> Number:
        return self.factor * (value - self.zero)  # type: ignore[return-value]


class Spelling(NamedTuple):
    """How files and command lines name a property and its units."""

    headers: str
    """A regular expression."""
    thermoml: Mapping[str, float] = {}
    """ThermoML's names, each with its factor to SI units."""
    si_unit: str = ""
    """As pint writes it."""
    example_unit: str = ""
    recased_units: Mapping[str, str] = {}
    """Units in lower case that mean something else for other properties."""
    flags: tuple[str, ...] = ()
    """Further options of `solvmix find`, after the property's name."""
    help: str = ""
    symbols: str = ""
    """Like `headers`, for those that mean other things too: they count only with one of the property's units."""
    molar_unit: str = ""
    """For a property per kilogram that is also given per mole."""
    kinematic_unit: str = ""
    """For a property that is also given over the density."""
    thermoml_by_mole: tuple[str, ...] = ()


class ThermoPure(NamedTuple):
    """thermo's class for the pure liquid."""

    name: str
    arguments: tuple[str, ...]
    """What `Chemical` passes to it."""
    on_chemical: str
    on_mixture: str
    on_package: str
    """These three are the attributes that hold it, or the list of them."""


class ThermoMixture(NamedTuple):
    """The class for the mixture, which is also the attribute that holds it."""

    name: str
    accessor: str = ""
    """If thermo lacks the class: the name under which mixtures and phases get the value."""
    description: str = ""
    largest: float = 0.0
    """If thermo lacks the class: the largest valid value."""
    arguments: Mapping[str, object] = {}
    """What a stock `Mixture` passes to it besides the components."""


class Origin(NamedTuple):
    """Where a pure value comes from, how good it is, and over which temperatures."""

    kind: str
    """"curve" for a pack's; otherwise "reference", "correlation" or "estimate"."""
    error: float
    T_range: Range
    sources: tuple[str, ...]


class Ingredients(NamedTuple):
    """What an ideal rule mixes."""

    zs: Fractions
    """Mole fractions, or the weighted ones of a property that has `sizes`."""
    pures: Sequence[Values]
    """In the property's working form."""
    volumes: Sequence[Values] = ()
    """The pure liquids' molar volumes at one atmosphere, for a rule that `uses_volumes`."""
    volume: Values = 0.0
    """The mixture's real molar volume, for a rule that `uses_mixture_volume`."""
    is_water: Sequence[bool | Mask] = ()


class PairFacts(NamedTuple):
    """What an unmeasured pair's term is estimated from. Water comes second; otherwise the lower value comes first."""

    is_aqueous: bool
    values: Array
    """Of the two pure liquids, in the working form; these and the rest are for room temperature."""
    volumes: Array
    ln_gammas: Array
    """Of each at infinite dilution in the other."""
    nodes: Array
    """The compositions at which the term is wanted: differences of the two fractions, on the term's scale."""
    x1: Array
    """The first's mole fractions there."""
    enthalpy: Array
    """Hᴱ / (x1 x2 RT) there."""
    excess_heat_capacity: Array
    """The slope of Hᴱ there, J/(kg·K), over the product of the mass fractions."""
    hydrophobicity: Array
    donors: Array
    acceptors: Array
    dipoles: Array
    acids: Array
    """These four count the sites of a molecule."""


class Errors(NamedTuple):
    """Round 95th percentiles of relative deviations from measurements."""

    reference: float
    correlation: float
    estimate: float
    """These three are for thermo's pure curves, by their kind."""
    ideal: float
    ideal_aqueous: float
    """A pair without a term, at equal mole fractions."""
    third_component: float
    """The multicomponent rule, for a ternary of equal mole fractions."""
    drift: float
    """A pure curve, 100 K outside its range."""
    pressure: float
    """At 100 MPa."""
    laboratory: float
    laboratory_share: float
    """How far one laboratory's series lies from another's: in itself, and relative to the pair term."""
    trend: float
    """A small pair term measured at one temperature, 150 K from there."""
    solute: float
    """The most that a dissolved solid changes ln(value), for each unit of its mass fraction."""
    from_ions: float = 0.0
    from_formula: float = 0.0
    other_solvent: float = 0.0
    """These three are also for each unit of mass fraction: of an estimated solute, and of one in another solvent."""


class Priors(NamedTuple):
    """What the fits assume before they see any data. Sizes are relative standard deviations."""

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
    """The same for an estimate."""
    outlier: float
    """No row that is nearer to the fit than this is dropped."""
    wrong_end: float
    """A series that heads for a pure value this far from the known one is of another compound."""
    agreement: float
    """Two accounts of a pure liquid that are this near each other tell the same."""
    largest_term: float
    """A pair whose relative excess is larger than this is dropped."""
    limits: Range
    """Values that a liquid can have at all."""
    typical: float
    """The value of an ordinary liquid."""
    typical_slope: float = 0.0
    """Its d ln(value)/dT, 1/K."""
    correlation_weight: float = 1.0
    """How many laboratories one of thermo's correlations is worth."""
    rich_enough: float = 0.6
    """A compound gets a curve only if some row holds this fraction of it, unless thermo has none."""
    source_noise: Mapping[str, float] = {}
    """Sources known to scatter more than `noise`, each by a part of its citation."""


class SoluteFacts(NamedTuple):
    """A salt or a solid at infinite dilution in water, as its ions or its formula have it."""

    name: str
    CAS: str | None
    MW: float
    volume: float
    """cm³/mol."""
    B: float | None
    """Of Jones and Dole's equation, L/mol, for a salt of known ions."""
    refraction: float
    """cm³/mol."""
    strength: float
    """The ionic strength of one mole; 0 for a molecule."""
    is_acid: bool

    def molarity(self, W: Values) -> Values:
        """Roughly, in mol/L, at the mass fraction `W`."""
        return 1e3 * W / (self.MW * (1.0 - W) + W * max(self.volume, 0.35 * self.MW))


class SolventFacts(NamedTuple):
    """What decides how a solute differs there from in water."""

    compressibility: float
    """1/GPa."""
    hydroxyls: int
