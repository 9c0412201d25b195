"""A pack with the densities of liquids for which the bank has no curve, and thermo an estimate or nothing.

Its estimates are often several per cent off, which no pair term or response to pressure can make up for. The curves
are made on demand, from the CRC Handbook's table in `chemicals`, or from the compound without its stereochemistry.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import NamedTuple

import chemicals

from ..compounds.names import compound, known_compound, without_stereochemistry
from ..compounds.volatility import is_involatile, molecular_volume
from ..equations.conditions import T_REFERENCE
from ..packs import bank
from ..packs.entries import Curve, Pack
from ..packs.library import Library
from ..properties import DENSITY, PROPERTIES
from ..properties.in_thermo import ESTIMATED_METHODS
from ..properties.rules import WeightedRule
from .liquid import catalog_liquid
from .thermo_objects import thermo_objects

SOURCE = "chemicals: CRC Handbook, physical constants of organic compounds"


T_USUAL = 293.15
"""The temperature that is assumed, since the table records none, K."""
MELTS_BELOW = 310.0
BOILS_ABOVE = 300.0
"""Between these, in K, the table's value is taken as the liquid's. Near the melting point it is mostly of the melt."""
ERROR = 0.018
NEAR_MELTING_ERROR = 0.05
ISOMER_ERROR = 0.025
"""The relative 95 % errors of a value, of one near the melting point, and of a stereoisomer's. Chosen by trial."""
PACKING = (0.95, 1.6)
"""The range of a liquid's volume over McGowan's. Outside it the entry is a misprint, or of a solid."""
SLOPES = (-1.8e-3, -0.5e-3)
"""The range of d ln(density)/dT of real liquids, 1/K."""
FOLLOWS_WITHIN = 0.3
REJOINS_WITHIN = 0.06
"""How far off thermo's estimate may be, in ln(density), to lend its shape, and to be met again when hot. By trial."""


class Point(NamedTuple):
    """One density of a pure liquid, in kg/m³, with its relative 95 % error."""

    T: float
    density: float
    error: float
    source: str


def is_estimated(CAS: str) -> bool:
    """Whether thermo has no more than an estimate of a compound's density."""
    return not is_involatile(CAS) and thermo_objects(CAS)[DENSITY].method in (None, *ESTIMATED_METHODS)


def tabulated(CAS: str) -> Point | None:
    """A compound's density in the CRC Handbook's table; None unless that is of a liquid near room temperature."""
    table = chemicals.miscdata.CRC_organic_data
    objects = thermo_objects(CAS)
    if CAS not in table.index:
        return None
    Tm, Tb, density = (float(table.at[CAS, column]) for column in ("Tm", "Tb", "rho"))
    if not Tm > 0.0:
        Tm = objects.Tm or 0.0
    if not Tb > 0.0:
        Tb = objects.Tb or math.inf
    is_liquid = Tm < MELTS_BELOW and Tb > BOILS_ABOVE and (Tm > 0.0 or Tb < math.inf)
    if not is_liquid:
        return None
    packing = 1e3 * objects.MW / density / molecular_volume(CAS)
    if not PACKING[0] < packing < PACKING[1]:
        return None
    error = NEAR_MELTING_ERROR if Tm > T_USUAL - 3.0 else ERROR
    return Point(round(max(T_USUAL, Tm), 2), density, error, SOURCE)


def curve_through(CAS: str, point: Point) -> Curve:
    """A density curve through one point, with the shape of thermo's estimate if that is credible."""
    obj = thermo_objects(CAS)[DENSITY]
    T = point.T
    slope = 0.0
    offset = math.inf
    if obj.method and (obj.Tc or 0.0) > T + 100.0:
        cold_volume = obj.T_dependent_property(T - 1.0) or math.nan
        warm_volume = obj.T_dependent_property(T + 1.0) or math.nan
        slope = 0.5 * math.log(cold_volume / warm_volume)
        offset = abs(math.log(1e3 * cold_volume * point.density / obj.MW))
    follows = SLOPES[0] < slope < SLOPES[1] and offset < FOLLOWS_WITHIN
    if not follows:
        slope = DENSITY.shape.typical_slope
    ln_at_reference = math.log(point.density) + slope * (T_REFERENCE - T)
    return Curve(
        coefficients=(round(ln_at_reference, 6), round(100.0 * slope, 6)),
        T_range=(T, T),
        error=point.error,
        points=1,
        sources=(point.source,),
        follows_below=follows,
        follows_above=follows,
        rejoins=follows and offset < REJOINS_WITHIN,
    )


class _Densities(Mapping[str, Curve]):
    """The handbook's density curves by CAS number, each made when it is first asked for."""

    def __init__(self, measured: Pack) -> None:
        self._measured = measured
        self._curve = cache(self._make)

    @cached_property
    def _built_on(self) -> set[str]:
        """The compounds whose pair terms were fitted on thermo's estimate of their volume, which must stay."""
        props = [prop for prop in PROPERTIES if prop.rule.uses_volumes and not isinstance(prop.rule, WeightedRule)]
        return {CAS for prop in (DENSITY, *props) for pair in self._measured.pairs.get(prop.name, ()) for CAS in pair}

    def _of_isomer(self, CAS: str) -> Point | None:
        """The density of the compound that has the same bonds and no stated stereochemistry, if that is known."""
        plain = without_stereochemistry(CAS)
        if plain == CAS:
            return None
        liquid = catalog_liquid(plain, Library((self._measured,)))
        if liquid.curve(DENSITY) is None and is_estimated(plain):
            point = tabulated(plain)
        else:
            is_liquid = (liquid.objects.Tm or 0.0) < MELTS_BELOW and (liquid.objects.Tb or math.inf) > BOILS_ABOVE
            point = Point(T_USUAL, float(liquid.value(DENSITY, T_USUAL)), 0.0, "") if is_liquid else None
        source = f"the density of its stereoisomer, {compound(plain).name}"
        return point and point._replace(error=max(point.error, ISOMER_ERROR), source=source)

    def _make(self, CAS: str) -> Curve | None:
        found = known_compound(CAS)
        if found is None or found.CAS != CAS or not is_estimated(CAS) or CAS in self._built_on:
            return None
        point = tabulated(CAS) or self._of_isomer(CAS)
        return point and curve_through(CAS, point)

    def __getitem__(self, CAS: str) -> Curve:
        found = self._curve(CAS)
        if found is None:
            raise KeyError(CAS)
        return found

    def __iter__(self) -> Iterator[str]:
        """The compounds of the handbook's table; stereoisomers are found only when they are asked for."""
        return (CAS for CAS in chemicals.miscdata.CRC_organic_data.index if CAS in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def handbook_pack(measured: Pack) -> Pack:
    """The pack of handbook densities that stands behind the bank `measured`."""
    return Pack("handbook", {DENSITY.name: _Densities(measured)})


PACK = handbook_pack(bank.PACK)
