"""1-Hexanol + acetonitrile + dichloromethane + tetrahydrofuran at 25 °C.

Canzonieri, Postigo, Salas and Katz (2002). `zs` holds the four mole fractions in the order above.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import combinations, product

from ..equations import excess as rules
from ..equations import mixing
from ..equations.elementwise import Values, is_present, weighted_fractions, weighted_sum
from ..equations.flory import FloryLiquid, flory_excess_volume
from ..packs.entries import Equation, Measurement, Pack, Sample

METHOD = "CANZONIERI_2002"
SOURCE = "Canzonieri, Postigo, Salas and Katz 2002"
CASs = ("111-27-3", "75-05-8", "75-09-2", "109-99-9")
T = 298.15
MWs = (102.17476, 41.05192, 84.93258, 72.10572)

# Table 1, with acetonitrile's refractive index corrected.
DENSITIES = (815.15, 776.77, 1316.16, 882.49)
VISCOSITIES = (4.566e-3, 0.343e-3, 0.406e-3, 0.474e-3)
REFRACTIVE_INDICES = (1.41582, 1.34157, 1.42116, 1.40533)

# fmt: off
PAIRS = tuple(combinations(range(4), 2))
TABLE_2 = {  # Redlich–Kister coefficients in cm³/mol, mPa·s and 1, in the order of PAIRS
    "volume": (
        (0.77419, -0.39025, 0.15884, -0.08105, 0.22976),
        (1.93148, -0.10038, -0.58252, 0.30740, 0.53022),
        (0.11280, -0.09130, 0.00338, 0.04194, -0.02595),
        (-0.13828, 0.32532, -0.14651, 0.00268, 0.02211),
        (-0.84025, 0.63122, -0.74114, -0.07811, 0.57113),
        (0.05575, -0.40898, -0.21286, 0.04548, 0.14401),
    ),
    "viscosity": (
        (-0.24033, -0.48761, -0.90864, -1.05580, -0.50175),
        (-0.07170, 0.50310, 0.99346, 0.16525, -0.98669),
        (0.11280, -0.09130, 0.00338, 0.04194, -0.02595),  # a repeat of the volume row: see _REPEATED_ROW
        (0.09880, -0.01636, 0.00136),
        (-0.04517, 0.01086, -0.01550),
        (0.10822, 0.00240, -0.08415, 0.06722, 0.21281),
    ),
    "refractive_index": (
        (0.06369, -0.00434, -0.02650, 0.04585, 0.04492),
        (-0.01091, 0.00710, -0.00300, 0.00425),
        (0.00560, -0.00073, 0.00046, 0.00090, 0.00194),
        (0.01596, -3.6e-6, -0.00307),
        (0.03001, 0.00530, 0.00191, -0.00208, 0.01522),
        (-0.00456, -0.00258, 0.00129, 0.00233),
    ),
}
TABLE_7 = (  # with dichloromethane's T* corrected
    FloryLiquid(1.2221, 102.5663e-6, 474.5e6, 5633.98),
    FloryLiquid(1.3186, 40.0801e-6, 662.8e6, 4463.99),
    FloryLiquid(1.3227, 48.7873e-6, 707.2e6, 4430.0),
    FloryLiquid(1.2753, 64.0701e-6, 464.5e6, 4883.70),
)
INTERCHANGES = {  # Pa, in the index order of eq. XXII
    (0, 1): -6.4065e6, (1, 2): -5.2710e6, (2, 3): -19.7307e6, (3, 0): 7.9747e6, (1, 3): -37.5760e6, (2, 0): 2.9020e6,
}
# fmt: on
CIBULKA = {"volume": (82.44, 183.03, 28.85, -75.80), "viscosity": (-2.65, -0.40, -14.80, 20.26)}
"""The constants A to D of eq. XI, in cm³/mol and mPa·s."""
NAGATA_TAMURA = {"volume": 24.86, "viscosity": -0.167}
"""Δ of eq. XII, in cm³/mol and mPa·s."""
GRUNBERG_NISSAN = -2.80
"""δ of eq. XXIV."""

_TO_SI = {"volume": 1e-6, "viscosity": 1e-3, "refractive_index": 1.0}
_REPEATED_ROW = (0, 3)
"""The places of 1-hexanol and tetrahydrofuran, whose viscosity row in Table 2 repeats their excess volume."""


def excess(quantity: str, zs: Sequence[Values], rule: str = "radojkovic") -> Values:
    """An excess property, as eq. II–IV define it.

    Args:
        quantity: "volume", "viscosity" or "refractive_index".
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.
        rule: "radojkovic", "kohler" or "jacob-fitzner"; for volume and viscosity also "cibulka" or "nagata-
            tamura".

    Returns:
        m³/mol, Pa·s or a pure number.

    Examples:
        >>> round(1e6 * excess("volume", [0.5, 0.0, 0.5, 0.0]), 3)
        0.483
    """
    if quantity not in TABLE_2:
        raise ValueError(f"unknown quantity {quantity!r}; choose from {', '.join(TABLE_2)}")
    if len(zs) != len(CASs):
        raise ValueError(f"expected {len(CASs)} mole fractions, got {len(zs)}")
    choices: dict[str, Callable[..., Values]] = {
        "radojkovic": rules.radojkovic,
        "kohler": rules.kohler,
        "jacob-fitzner": rules.jacob_fitzner,
    }
    if quantity in CIBULKA:
        choices["cibulka"] = partial(rules.cibulka, constants=CIBULKA[quantity])
        choices["nagata-tamura"] = partial(rules.nagata_tamura, delta=NAGATA_TAMURA[quantity])
    if rule not in choices:
        raise ValueError(f"unknown rule {rule!r} for {quantity}; choose from {', '.join(choices)}")
    binaries = {pair: partial(rules.redlich_kister, coefficients=row) for pair, row in zip(PAIRS, TABLE_2[quantity])}
    return _TO_SI[quantity] * choices[rule](zs, binaries)


def density(zs: Sequence[Values], rule: str = "radojkovic") -> Values:
    """ρ = Σ x_i M_i / (Σ x_i V_i + Vᴱ), in kg/m³ (eq. II).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.
        rule: The multicomponent rule, as for `excess`.

    Examples:
        >>> round(density([1, 0, 0, 0]), 2)
        815.15
    """
    Vms = [1e-3 * MW / rho for MW, rho in zip(MWs, DENSITIES)]
    return 1e-3 * weighted_sum(zs, MWs) / (weighted_sum(zs, Vms) + excess("volume", zs, rule))


def viscosity(zs: Sequence[Values], rule: str = "radojkovic") -> Values:
    """η = exp(Σ x_i ln η_i) + ηᴱ, in Pa·s (eq. III).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.
        rule: The multicomponent rule, as for `excess`.

    Examples:
        >>> round(1e3 * viscosity([1, 0, 0, 0]), 3)
        4.566
    """
    return mixing.grunberg_nissan(zs, VISCOSITIES) + excess("viscosity", zs, rule)


def refractive_index(zs: Sequence[Values], rule: str = "radojkovic") -> Values:
    """The refractive index n = Σ x_i n_i + nᴱ (eq. IV).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.
        rule: The multicomponent rule, as for `excess`.

    Examples:
        >>> round(refractive_index([0, 0, 0, 1]), 5)
        1.40533
    """
    return weighted_sum(zs, REFRACTIVE_INDICES) + excess("refractive_index", zs, rule)


def flory(zs: Sequence[Values]) -> Values:
    """Excess volume in m³/mol by Flory's theory (eq. XIV–XXIII).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.

    Examples:
        >>> abs(flory([0.25, 0.25, 0.25, 0.25])) < 1e-6
        True
    """
    return flory_excess_volume(T, zs, TABLE_7, INTERCHANGES)


def grunberg_nissan(zs: Sequence[Values]) -> Values:
    """Viscosity in Pa·s from ln η = Σ x_i ln η_i + δ Π x_i, with the paper's δ (eq. XXIV).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.

    Examples:
        >>> round(1e3 * grunberg_nissan([0.0, 0.5, 0.0, 0.5]), 3)
        0.403
    """
    return mixing.grunberg_nissan(zs, VISCOSITIES, GRUNBERG_NISSAN)


def lorentz_lorenz(zs: Sequence[Values], rule: str = "radojkovic") -> Values:
    """Refractive index from f(n)/ρ = Σ w_i f(n_i)/ρ_i, with f(n) = (n² − 1)/(n² + 2) (eq. XXV).

    Args:
        zs: Mole fractions of 1-hexanol, acetonitrile, dichloromethane and tetrahydrofuran, at 25 °C.
        rule: The multicomponent rule, as for `excess`.

    Examples:
        >>> round(lorentz_lorenz([0, 1, 0, 0]), 5)
        1.34157
    """
    return mixing.lorentz_lorenz(weighted_fractions(zs, MWs), REFRACTIVE_INDICES, DENSITIES, density(zs, rule))


def _viscosity_caveat(zs: Mapping[str, Values]) -> str | None:
    if all(is_present(zs.get(CASs[i], 0.0)) for i in _REPEATED_ROW):
        return "the printed viscosity term of 1-hexanol + tetrahydrofuran repeats that pair's excess volume"
    return None


def _equation(prop: str, function: Callable[[Sequence[Values], str], Values], error: float) -> Equation:
    """One of this module's functions as a pack's equation, with its relative 95 % error, a round value."""

    def evaluate(sample: Sample) -> Values:
        return function([sample.zs.get(CAS, 0.0) for CAS in CASs], sample.rule)

    caveat = _viscosity_caveat if prop == "viscosity" else None
    return Equation(METHOD, prop, CASs, evaluate, (T, T), error, (SOURCE,), caveat)


def _measurements() -> list[Measurement]:
    """Nine points of each binary for the bank, from the paper's fits, since it prints no binary measurements."""
    found = []
    for function, (i, j), eighths in product((density, viscosity, refractive_index), PAIRS, range(9)):
        if function is viscosity and (i, j) == _REPEATED_ROW:
            continue
        zs = [0.0] * len(CASs)
        zs[i] = eighths / 8
        zs[j] = 1.0 - zs[i]
        found.append(Measurement(function.__name__, (CASs[i], CASs[j]), zs[i], T, float(function(zs)), SOURCE))
    return found


PACK = Pack(
    METHOD,
    equations=(
        _equation("density", density, 0.004),
        _equation("viscosity", viscosity, 0.07),
        _equation("refractive_index", refractive_index, 0.007),
        _equation("excess_volume", partial(excess, "volume"), 0.5),
    ),
    measurements=_measurements,
)
