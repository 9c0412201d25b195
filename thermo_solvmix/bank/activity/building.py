"""From the measurements of phase equilibrium to vapour pressures, NRTL parameters and their predictor.

The spreads of the priors and the starting values here were chosen by trial, on held-out rows.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...compounds.names import known_compound
from ...compounds.volatility import is_involatile
from ...equations.elementwise import Array, covering
from ...equations.nrtl import nrtl_unknowns
from ...errors import require
from ...fitting.activity.nrtl_fit import UNKNOWN_ERROR, as_terms, fit_pairs
from ...fitting.activity.residuals import ActivityMeasurements, Tables
from ...fitting.curves.vapor import vapor_correction
from ...gibbs.parameters.predictor import ActivityPredictor, ExpectedProfile
from ...gibbs.parameters.profiles import (
    GIBBS,
    PROFILE_SIZE,
    as_term,
    asymmetric_guesses,
    first_guess,
    profile_of,
    usual_spreads,
)
from ...gibbs.parameters.unifac import unifac_profile
from ...packs.entries import ACTIVITY, Pack, Pair
from ...packs.library import Library
from ...properties import DENSITY, VAPOR_PRESSURE, VISCOSITY
from ...properties.equilibrium import BUBBLE_PRESSURE
from ..gaussian_process import STEPS
from .training import train_activities

CHEMSEP = "ChemSep's NRTL parameters (Kooijman and Taylor), through thermo"
CHEMSEP_ERROR = 0.35
"""The half-width of ln γ's 95 % interval for a pair that rests on ChemSep's parameters."""
T_CHEMSEP = (313.15, 393.15)
"""The temperatures in K at which ChemSep's parameters are taken to hold; it gives no ranges."""
TICKS = 10 * STEPS + 3
"""The length of the progress bar: ten kernels to tune, and three other steps."""


def _chemsep_profiles() -> dict[Pair, Array]:
    """The profile of each pair for which thermo ships ChemSep's NRTL parameters."""
    from thermo.interaction_parameters import IPDB

    table = IPDB.tables["ChemSep NRTL"]
    profiles = {}
    for key, forward in table.items():
        first, second = key.split()
        if first < second and known_compound(first) and known_compound(second):
            backward = table[f"{second} {first}"]
            theta = nrtl_unknowns((0, forward["bij"], 0), (0, backward["bij"], 0), (forward["alphaij"], 0))
            profiles[first, second] = profile_of(theta[:, None])[0]
    return profiles


def _nearly_pure(bubble_points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Vapour pressures by Raoult's law, P_sat = y P / x, from bubble points of liquids with x above 0.95."""
    rows = bubble_points[bubble_points.cas3 == ""]
    for CASs, x, y in ((rows.cas1, rows.x1, rows.y1), (rows.cas2, 1.0 - rows.x1, 1.0 - rows.y1)):
        found = pd.DataFrame({"cas1": CASs, "T_K": rows.T_K, "value": rows.value * y / x, "source": rows.source})
        yield found[(x > 0.95) & (y > 0.5)]


def _by_unifac(pair: Pair) -> ExpectedProfile:
    """A pair's expected profile by UNIFAC; an ideal one with wide spreads if UNIFAC lacks its groups."""
    profile = unifac_profile(*pair)
    if profile is None:
        return ExpectedProfile(np.zeros(PROFILE_SIZE), 12.0 * usual_spreads(np.zeros(PROFILE_SIZE)), UNKNOWN_ERROR)
    return ExpectedProfile(profile, 2.5 * usual_spreads(profile), 1.0)


def _with_chemsep(expected: ExpectedProfile, profile: Array) -> ExpectedProfile | None:
    """The expected profile with the Gibbs energy of ChemSep's `profile`; None if the two are far apart."""
    if np.any(np.abs(profile[GIBBS] - expected.profile[GIBBS]) > 6.0 * expected.spreads[GIBBS]):
        return None
    merged = expected.profile.copy()
    spreads = expected.spreads.copy()
    merged[GIBBS] = profile[GIBBS]
    spreads[GIBBS] = 0.5 * usual_spreads(profile)[GIBBS]
    return ExpectedProfile(merged, spreads, CHEMSEP_ERROR)


def _fit(
    measurements: ActivityMeasurements, expected: Sequence[ExpectedProfile], earlier: Array | None = None
) -> Array:
    """Fit all pairs from two starts; or, given an `earlier` result, from that and from several more."""
    profiles = np.array([each.profile for each in expected])
    spreads = np.array([each.spreads for each in expected])
    if earlier is None:
        starts = [first_guess(profiles, alpha) for alpha in (0.22, 0.47)]
    else:
        starts = [earlier]
        starts += [first_guess(profiles, alpha) for alpha in (0.12, 0.33, 0.55)]
        starts += asymmetric_guesses(len(profiles))
    return fit_pairs(measurements, profiles, spreads, starts)


def build_activities(
    tables: Tables,
    vapor_pressures: pd.DataFrame,
    library: Library,
    left_out: Collection[Pair] = (),
    tick: Callable[[], object] = lambda: None,
) -> Pack:
    """Fit a pack of vapour pressures, NRTL parameters and the predictor of unmeasured pairs.

    Args:
        tables: The measurements of phase equilibrium, by kind.
        vapor_pressures: The pure liquids' measured vapour pressures.
        library: Has the densities and viscosities, which show what mixes.
        left_out: Pairs that a validation holds out, which must not get ChemSep's parameters either.
        tick: Called after each step, for a progress bar.
    """
    vapor_pressures = pd.concat([vapor_pressures, *_nearly_pure(tables[BUBBLE_PRESSURE.name])])
    corrections = {CAS: vapor_correction(CAS, rows) for CAS, rows in vapor_pressures.groupby("cas1")}
    curves = {VAPOR_PRESSURE.name: {CAS: curve for CAS, curve in corrections.items() if curve is not None}}
    library = Library((*library.packs, Pack("vapour pressures", curves)))
    tables = {
        kind: rows[(rows.cas3 == "") & ~rows.cas1.map(is_involatile) & ~rows.cas2.map(is_involatile)]
        for kind, rows in tables.items()
    }
    chemsep = {pair: profile for pair, profile in _chemsep_profiles().items() if pair not in left_out}
    pairs = sorted({pair for rows in tables.values() for pair in zip(rows.cas1, rows.cas2)}.union(chemsep))
    measurements = ActivityMeasurements(tables, pairs, library)
    tick()

    # UNIFAC is the first prior. What the pairs then teach about its errors gives a better one.
    theta = _fit(measurements, [_by_unifac(pair) for pair in pairs])
    tick()
    arrays = train_activities(measurements, theta, tick)
    predictor = ActivityPredictor(arrays)
    expected = [predictor.expected(*pair) or _by_unifac(pair) for pair in pairs]
    has_bubble_points = set(measurements.tables[BUBBLE_PRESSURE.name].pair)
    from_chemsep = []
    for k, pair in enumerate(pairs):
        if pair not in chemsep or k in has_bubble_points:
            continue
        better = _with_chemsep(expected[k], chemsep[pair])
        if better is not None:
            expected[k] = better
            from_chemsep.append(k)
    theta = _fit(measurements, expected, theta)
    tick()

    terms = as_terms(measurements, theta, [each.error for each in expected])
    for k in from_chemsep:
        term = terms.get(pairs[k]) or as_term(theta[:, k], T_CHEMSEP, CHEMSEP_ERROR, 0, ())
        T_range = covering(term.T_range, T_CHEMSEP)
        terms[pairs[k]] = replace(
            term, T_range=T_range, sources=(*term.sources, CHEMSEP), kinds=(BUBBLE_PRESSURE.name, *term.kinds)
        )
    return Pack("bank", curves, predictors={ACTIVITY: arrays}, activities=terms)


def what_mixes(bank: Pack) -> Pack:
    """The pair terms that show which liquids mix. They hold no measurement of phase equilibrium."""
    return Pack("what mixes", pairs={prop.name: bank.pairs[prop.name] for prop in (DENSITY, VISCOSITY)})


def build_with_progress(
    tables: Tables,
    vapor_pressures: pd.DataFrame,
    mixing_rules: Pack,
    left_out: Collection[Pair] = (),
    progress: bool = True,
) -> Pack:
    """`build_activities` on one thread, with a progress bar. `mixing_rules` is a bank that shows what mixes."""
    bar = require("tqdm", "bank").tqdm(
        total=TICKS, disable=not progress, bar_format="activity coefficients       {bar:30} {elapsed}"
    )
    with bar, require("threadpoolctl", "bank").threadpool_limits(1):
        return build_activities(tables, vapor_pressures, Library((what_mixes(mixing_rules),)), left_out, bar.update)
