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
from ..properties.facts import ESTIMATED_METHODS
from .liquid import catalog_liquid
from .thermo_objects import thermo_objects

SOURCE = "chemicals: CRC Handbook, physical constants of organic compounds"
T_USUAL = 293.15
"""The table records no temperature. Its value of a compound that melts near this one is mostly of the melt."""
MELTS_BELOW, BOILS_ABOVE = 310.0, 300.0  # K
ERROR, NEAR_MELTING_ERROR, ISOMER_ERROR = 0.018, 0.05, 0.025
PACKING = (0.95, 1.6)
"""A liquid's volume over McGowan's. Outside this the entry is a misprint, or of a solid."""
SLOPES = (-1.8e-3, -0.5e-3)
"""The credible d ln(density)/dT, per kelvin."""
FOLLOWS_WITHIN, REJOINS_WITHIN = 0.3, 0.06
"""How far off thermo's estimate may be, in ln(density), to lend its shape, and to be met again when hot."""


class Point(NamedTuple):
    T: float
    density: float
    error: float
    source: str


def is_estimated(CAS: str) -> bool:
    return not is_involatile(CAS) and thermo_objects(CAS)[DENSITY].method in (None, *ESTIMATED_METHODS)


def tabulated(CAS: str) -> Point | None:
    """None unless the table has it as a liquid near room temperature."""
    table, objects = chemicals.miscdata.CRC_organic_data, thermo_objects(CAS)
    if CAS not in table.index:
        return None
    Tm, Tb, density = (float(table.at[CAS, column]) for column in ("Tm", "Tb", "rho"))
    Tm, Tb = Tm if Tm > 0.0 else objects.Tm or 0.0, Tb if Tb > 0.0 else objects.Tb or math.inf
    is_liquid = Tm < MELTS_BELOW and Tb > BOILS_ABOVE and (Tm > 0.0 or Tb < math.inf)
    if not is_liquid or not PACKING[0] < 1e3 * objects.MW / density / molecular_volume(CAS) < PACKING[1]:
        return None
    return Point(round(max(T_USUAL, Tm), 2), density, NEAR_MELTING_ERROR if Tm > T_USUAL - 3.0 else ERROR, SOURCE)


def curve_through(CAS: str, point: Point) -> Curve:
    """With the shape of thermo's estimate, if that is credible."""
    obj, T = thermo_objects(CAS)[DENSITY], point.T
    slope, gap = 0.0, math.inf
    if obj.method and (obj.Tc or 0.0) > T + 100.0:
        cold, warm = (obj.T_dependent_property(T + change) or math.nan for change in (-1.0, 1.0))
        slope, gap = 0.5 * math.log(cold / warm), abs(math.log(1e3 * cold * point.density / obj.MW))
    follows = SLOPES[0] < slope < SLOPES[1] and gap < FOLLOWS_WITHIN
    slope = slope if follows else DENSITY.priors.typical_slope
    coefficients = round(math.log(point.density) + slope * (T_REFERENCE - T), 6), round(100.0 * slope, 6)
    rejoins = follows and gap < REJOINS_WITHIN
    return Curve(coefficients, (T, T), point.error, 1, (point.source,), follows, follows, rejoins)


class _Densities(Mapping[str, Curve]):
    def __init__(self, measured: Pack) -> None:
        self._measured, self._curve = measured, cache(self._make)

    @cached_property
    def _built_on(self) -> set[str]:
        """The compounds whose pair terms were fitted on thermo's estimate."""
        props = (prop for prop in PROPERTIES if prop.term_is_volume or (prop.uses_volumes and not prop.is_weighted))
        return {CAS for prop in props for pair in self._measured.pairs.get(prop.name, ()) for CAS in pair}

    def _of_isomer(self, CAS: str) -> Point | None:
        if (plain := without_stereochemistry(CAS)) == CAS:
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
        if (found := self._curve(CAS)) is None:
            raise KeyError(CAS)
        return found

    def __iter__(self) -> Iterator[str]:
        """Those of the table; stereoisomers are found only when asked for."""
        return (CAS for CAS in chemicals.miscdata.CRC_organic_data.index if CAS in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


def handbook_pack(measured: Pack) -> Pack:
    """To stand behind a bank."""
    return Pack("handbook", {DENSITY.name: _Densities(measured)})


PACK = handbook_pack(bank.PACK)
