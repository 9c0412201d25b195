"""Looking up what is measured."""

from collections.abc import Iterator, Sequence
from typing import TypedDict

from ..compounds.names import compound, name_of
from ..equations.elementwise import Range, covering
from ..packs.entries import ACTIVITY
from ..packs.library import Library, current_library
from ..properties import FREEZING_POINT, PROPERTIES


class Measured(TypedDict):
    """What `measured_pairs` tells of one property of one pair."""

    points: int
    T_range: Range
    x_range: Range
    error: float
    sources: tuple[str, ...]


class MeasuredActivity(Measured):
    """What `measured_pairs` tells of a pair's activity coefficients."""

    kinds: tuple[str, ...]
    tau12: tuple[float, ...]
    tau21: tuple[float, ...]
    alpha: tuple[float, ...]


def _activities(library: Library, wanted: Sequence[str]) -> Iterator[tuple[tuple[str, ...], MeasuredActivity]]:
    """Each pair with measured activity coefficients that holds the `wanted` compounds, with those first."""
    for pair in {pair for pack in library.packs for pair in pack.activities if set(wanted) <= set(pair)}:
        CASs = (*wanted, *sorted(set(pair) - set(wanted)))
        term = library.activity(*CASs)
        if term and term.basis == "measured":
            measured = MeasuredActivity(
                points=term.points,
                T_range=term.T_range,
                x_range=(0.0, 1.0),
                error=term.error,
                sources=term.sources,
                kinds=term.kinds,
                tau12=term.tau12,
                tau21=term.tau21,
                alpha=term.alpha,
            )
            yield CASs, measured


def _freezing_points(library: Library, wanted: Sequence[str]) -> Iterator[tuple[tuple[str, ...], Measured]]:
    """Each pair with measured freezing points that holds the `wanted` compounds. Its two branches count as one."""
    for pair in {frozenset(pair) for pack in library.packs for pair in pack.liquidus if set(wanted) <= set(pair)}:
        CASs = (*wanted, *sorted(pair - set(wanted)))
        first = library.liquidus(*CASs)
        second = library.liquidus(*CASs[::-1])
        both = [entry for entry in (first, second) if entry]
        low = first.x_range[0] if first and not second else 0.0
        high = 1.0 - second.x_range[0] if second and not first else 1.0
        yield CASs, Measured(
            points=sum(entry.points for entry in both),
            T_range=covering(*(entry.T_range for entry in both)),
            x_range=(low, high),
            error=max(entry.error for entry in both),
            sources=tuple(dict.fromkeys(source for entry in both for source in entry.sources)),
        )  # fmt: skip


def measured_terms(wanted: Sequence[str]) -> dict[tuple[str, ...], dict[str, Measured]]:
    """What is measured of each pair with the `wanted` compounds, by CAS numbers (those first) and property."""
    library = current_library()
    found: dict[tuple[str, ...], dict[str, Measured]] = {}
    for prop in PROPERTIES:
        for pair in library.pairs(prop):
            if not set(wanted) <= set(pair):
                continue
            _, term = library.pair(prop, *pair) or (None, None)
            if term is not None and term.basis == "measured":
                CASs = (*wanted, *sorted(set(pair) - set(wanted)))
                low, high = term.by_mole(term.x_range)
                x_range = (low, high) if pair == CASs else (1.0 - high, 1.0 - low)
                found.setdefault(CASs, {})[prop.name] = Measured(
                    points=term.points, T_range=term.T_range, x_range=x_range, error=term.error, sources=term.sources
                )
    for CASs, activity in _activities(library, wanted):
        found.setdefault(CASs, {})[ACTIVITY] = activity
    for CASs, liquidus in _freezing_points(library, wanted):
        found.setdefault(CASs, {})[FREEZING_POINT.name] = liquidus
    return dict(sorted(found.items(), key=lambda item: [name_of(CAS) for CAS in item[0]]))


def distinct_CASs(IDs: Sequence[str]) -> list[str]:
    """The CAS numbers of up to two different compounds, or a `ValueError`."""
    CASs = [compound(ID).CAS for ID in IDs]
    if len(CASs) > 2 or len(set(CASs)) < len(CASs):
        raise ValueError("give at most two compounds, and different ones")
    return CASs


def measured_pairs(*IDs: str) -> list[dict[str, object]]:
    """The measured pairs that hold the given compounds.

    Args:
        *IDs: None, one or two compounds.

    Returns:
        For each pair its "names" and "CASs", and under each measured property's name its "points", "T_range" (K),
            "x_range" (mole fraction of the first compound), relative 95 % "error" and "sources". Under "activity" are
            also the fields of its `ActivityTerm`.

    Examples:
        >>> (pair,) = measured_pairs("THF", "water")
        >>> pair["names"], "viscosity" in pair
        (['tetrahydrofuran', 'water'], True)
    """
    return [
        {"names": [name_of(CAS) for CAS in CASs], "CASs": list(CASs), **terms}
        for CASs, terms in measured_terms(distinct_CASs(IDs)).items()
    ]
