"""Rules that find faulty rows, and the report of what they found.

The thresholds were chosen by trial, on series whose faults other sources show.
"""

from collections import Counter

import numpy as np
import pandas as pd
from chemicals.elements import simple_formula_parser
from numpy.polynomial import legendre

from ..compounds.names import compound, name_of
from ..equations.conditions import WATER
from ..equations.elementwise import Array, Indices
from ..equations.excess import skewed_difference
from ..equations.weighting import langmuir_fraction
from ..packs.entries import Pair
from ..properties.rules import SurfaceRule, WeightedRule
from .problem import Problem
from .regression import composition_groups

IMPOSSIBLE = "impossible value"
GAS = "a component is a gas"
IMPLAUSIBLE = "no mixture departs this far from ideal mixing"
OUTLIER = "outlier"
DISAGREEING = "source disagrees with the others"
WRONG_COMPOUND = "series misses its pure ends"
OVERRULED = "other witnesses contradict its pure liquid"
NO_PURE = "no pure curve to build on"
LALIBERTE = "Laliberté's model covers more"
SWAPPED = "components swapped back (kept)"
BY_MASS = "fractions read by mass (kept)"

DECISIVE = 4.0
SUGGESTIVE = 2.5
"""How many times better another reading of a series has to fit: on its own, and where a second series agrees."""
CARELESS = 5.0
"""How many times the usual scatter is expected of a source that names the wrong scale."""
OUTLIER_SPREADS = 6.0
"""How many standard deviations from a robust fit an outlier lies."""

MAD_TO_DEVIATION = 1.48
"""A normal distribution's standard deviation over its median absolute deviation."""
GAS_BOILS_BELOW = 283.0
"""What boils below this temperature was measured under pressure or in the cold, and gets no curve, K."""


def drop_impossible(problem: Problem) -> None:
    """Drop the rows whose values no liquid has, or no liquid of that formula."""
    low, high = np.log(problem.priors.limits)
    problem.drop(np.flatnonzero((problem.ln_value < low) | (problem.ln_value > high)), IMPOSSIBLE)
    if problem.prop.rule.uses_volumes:
        for CAS, index in problem.pures.items():
            atoms = simple_formula_parser(compound(CAS).formula)
            values = np.exp(problem.ln_value[index])
            problem.drop(index[problem.prop.shape.is_impossible(atoms, problem.volumes[0, index], values)], IMPOSSIBLE)


def drop_gases(problem: Problem) -> None:
    """Drop the rows of dissolved and liquefied gases, which keep thermo's numbers."""
    gases = np.array([(liquid.objects.Tb or np.inf) < GAS_BOILS_BELOW for liquid in problem.liquids])
    problem.drop(np.flatnonzero(gases[problem.compounds].any(0)), GAS)


def three_term_fit(x: Array, y: Array, free_ends: bool) -> tuple[float, Array]:
    """Fit a relative excess `y` by three Redlich–Kister terms, and return the median residual and the two pure ends.

    With `free_ends` the curve need not vanish at the ends; otherwise it does, and the best of five skews is taken.
    """
    fits = []
    for skew in (0.0, 0.5, -0.5, 0.8, -0.8):
        design = legendre.legvander(skewed_difference(2.0 * x - 1.0, skew), 2) * (x * (1.0 - x))[:, None]
        design = np.column_stack([design, x, 1.0 - x]) if free_ends else design
        beta = np.linalg.lstsq(design, y, rcond=None)[0]
        fits.append((float(np.median(np.abs(y - design @ beta))), beta[3:]))
    return fits[0] if free_ends else min(fits, key=lambda fit: fit[0])


def _screen_one_series(problem: Problem, pair: Pair, source: str, index: Indices, y: Array, y_swapped: Array) -> None:
    """Swap the components of a series that fits far better so, or drop it if it heads for a wrong pure value.

    `y` is its relative excess as given, and `y_swapped` that with the components exchanged.
    """
    x = problem.x[index]
    if composition_groups(x).max() < 5 or np.ptp(x) < 0.5:  # too few compositions to tell
        return
    deviation, _ = three_term_fit(x, y, free_ends=False)
    if deviation < 2.0 * problem.priors.offset:
        return
    swapped_deviation, _ = three_term_fit(1.0 - x, y_swapped, free_ends=False)
    if not isinstance(problem.prop.rule, WeightedRule) and DECISIVE * swapped_deviation < deviation:
        problem.x[index] = 1.0 - x
        problem.repairs.append((SWAPPED, pair, source, len(index)))
        return
    free_deviation, ends = three_term_fit(x, y, free_ends=True)
    # The fault must show in the rows nearest the end too, not only in their extrapolation.
    nearest = np.array([y[x.argmax()], y[x.argmin()]])
    is_approached = np.array([x.max(), 1.0 - x.min()]) > 0.85
    is_wrong = is_approached & (np.abs(ends) > problem.priors.wrong_end) & (np.abs(nearest / ends - 1.0) < 0.4)
    if DECISIVE * free_deviation < deviation and is_wrong.any():
        problem.drop(index, WRONG_COMPOUND)


def screen_series(problem: Problem, ln_pures: Array, established: set[str]) -> None:
    """Repair series with swapped components, and drop those that head for the wrong pure values.

    Only pairs of `established` compounds are judged, whose pure values rest on other series too.
    """
    y = problem.excess(ln_pures)[0]
    y_swapped = problem.excess(ln_pures, 1.0 - problem.x)[0]
    for pair, rows in problem.pairs.items():
        is_too_steep = isinstance(problem.prop.rule, SurfaceRule) and WATER in pair  # to extrapolate
        if is_too_steep or not established.issuperset(pair):
            continue
        rows = problem.kept(rows)
        for source in problem.cited(rows):
            index = rows[problem.sources[rows] == source]
            _screen_one_series(problem, pair, source, index, y[index], y_swapped[index])


def _deviations_by_reading(problem: Problem, ln_pures: Array, mine: Indices, others: Indices) -> Array:
    """How far a series lies from the other sources' rows, as it is given and if its fractions are by mass."""
    rise = problem.ln_value - ln_pures[1]
    whole_rise = ln_pures[0] - ln_pures[1]
    order = others[np.argsort(problem.moles[others])]
    x = np.r_[0.0, problem.moles[order], 1.0]
    shares = np.r_[0.0, rise[order] / whole_rise[order], 1.0]
    readings = np.array([problem.moles[mine], _from_mass(problem, mine)])
    return np.median(np.abs(np.interp(readings, x, shares) * whole_rise[mine] - rise[mine]), axis=1)


def _from_mass(problem: Problem, index: Indices) -> Array:
    """The mole fractions that some rows would have if their given fractions were by mass."""
    return langmuir_fraction(problem.moles[index], np.log(problem.MWs[1, index] / problem.MWs[0, index]))


def restore_mass_fractions(problem: Problem, ln_pures: Array) -> None:
    """Convert all series of a source that gives mass fractions as mole fractions, if two or more of them show it."""
    votes: Counter[str] = Counter()
    for rows in map(problem.kept, problem.pairs.values()):
        rows = rows[np.abs(ln_pures[0, rows] - ln_pures[1, rows]) > problem.priors.wrong_end]
        for source in problem.cited(rows):
            mine = rows[problem.sources[rows] == source]
            others = rows[problem.sources[rows] != source]
            if len(others) and min(composition_groups(problem.moles[each]).max() for each in (mine, others)) >= 4:
                as_given, by_mass = _deviations_by_reading(problem, ln_pures, mine, others)
                if max(as_given, by_mass) > problem.priors.outlier:
                    votes[source] += int(SUGGESTIVE * by_mass < as_given) - int(SUGGESTIVE * as_given < by_mass)
    for pair, rows in problem.pairs.items():
        for source in (source for source in problem.cited(rows) if votes[source] >= 2):
            index = rows[problem.sources[rows] == source]
            problem.moles[index] = _from_mass(problem, index)
            problem.noise[index] *= CARELESS
            problem.repairs.append((BY_MASS, pair, source, len(index)))


def drop_outliers(problem: Problem, index: Indices, residuals: Array) -> bool:
    """Drop the rows that lie far from a robust fit, and say whether there were any."""
    far = np.abs(residuals) > max(
        problem.priors.outlier, OUTLIER_SPREADS * MAD_TO_DEVIATION * np.median(np.abs(residuals))
    )
    sources = problem.sources[index]
    for source in sorted(set(sources[far])):
        mine = sources == source
        if far[mine].mean() > 0.5 and not mine.all():
            problem.drop(index[mine & far], DISAGREEING)
    problem.drop(index[far], OUTLIER)
    return bool(far.any())


def report(problem: Problem) -> pd.DataFrame:
    """How many rows each rule took from each series."""
    rows = problem.rows.assign(reason=problem.reasons)
    counts = rows[rows.reason != ""].groupby(["reason", "cas1", "cas2", "source"]).size()
    found = [*((*key, count) for key, count in counts.items())]
    found += [(repair, *pair, source, count) for repair, pair, source, count in problem.repairs]
    return pd.DataFrame(
        [
            (problem.prop.name, reason, " + ".join(name_of(CAS) for CAS in (first, second) if CAS), source, count)
            for reason, first, second, source, count in found
        ],
        columns=["property", "reason", "components", "source", "rows"],
    )
