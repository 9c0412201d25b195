"""From the measurements of phase equilibrium to vapour pressures, NRTL parameters and their predictor."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...compounds.names import known_compound
from ...compounds.volatility import is_involatile
from ...equations.elementwise import Array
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
CHEMSEP_ERROR, T_CHEMSEP = 0.35, (313.15, 393.15)
TICKS = 10 * STEPS + 3


def _chemsep_profiles() -> dict[Pair, Array]:
    from thermo.interaction_parameters import IPDB

    table, profiles = IPDB.tables["ChemSep NRTL"], {}
    for key, forward in table.items():
        first, second = key.split()
        if first < second and known_compound(first) and known_compound(second):
            theta = nrtl_unknowns(
                (0, forward["bij"], 0), (0, table[f"{second} {first}"]["bij"], 0), (forward["alphaij"], 0)
            )
            profiles[first, second] = profile_of(theta[:, None])[0]
    return profiles


def _nearly_pure(bubble_points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Vapour pressures from the partial pressure over a liquid that is almost all one component."""
    rows = bubble_points[bubble_points.cas3 == ""]
    for CASs, x, y in ((rows.cas1, rows.x1, rows.y1), (rows.cas2, 1.0 - rows.x1, 1.0 - rows.y1)):
        found = pd.DataFrame({"cas1": CASs, "T_K": rows.T_K, "value": rows.value * y / x, "source": rows.source})
        yield found[(x > 0.95) & (y > 0.5)]


def _by_unifac(pair: Pair) -> ExpectedProfile:
    profile = unifac_profile(*pair)
    if profile is None:
        return ExpectedProfile(np.zeros(PROFILE_SIZE), 12.0 * usual_spreads(np.zeros(PROFILE_SIZE)), UNKNOWN_ERROR)
    return ExpectedProfile(profile, 2.5 * usual_spreads(profile), 1.0)


def _with_chemsep(expected: ExpectedProfile, profile: Array) -> ExpectedProfile | None:
    """Its Gibbs energy in place of the predicted one, unless the two are too far apart for both to be of one pair."""
    if np.any(np.abs(profile[GIBBS] - expected.profile[GIBBS]) > 6.0 * expected.spreads[GIBBS]):
        return None
    merged, spreads = expected.profile.copy(), expected.spreads.copy()
    merged[GIBBS], spreads[GIBBS] = profile[GIBBS], 0.5 * usual_spreads(profile)[GIBBS]
    return ExpectedProfile(merged, spreads, CHEMSEP_ERROR)


def _fit(evidence: ActivityMeasurements, expected: Sequence[ExpectedProfile], earlier: Array | None = None) -> Array:
    profiles, spreads = np.array([e.profile for e in expected]), np.array([e.spreads for e in expected])
    starts = (
        [first_guess(profiles, 0.22), first_guess(profiles, 0.47)]
        if earlier is None
        else [
            earlier,
            *(first_guess(profiles, alpha) for alpha in (0.12, 0.33, 0.55)),
            *asymmetric_guesses(len(profiles)),
        ]
    )
    return fit_pairs(evidence, profiles, spreads, starts)


def build_activities(
    tables: Tables,
    vapor_pressures: pd.DataFrame,
    library: Library,
    left_out: Collection[Pair] = (),
    tick: Callable[[], object] = lambda: None,
) -> Pack:
    """`library` shows what mixes. Pairs `left_out` for a validation get no ChemSep start."""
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
    evidence = ActivityMeasurements(tables, pairs, library)
    tick()

    # UNIFAC is the first prior. What the pairs then teach about its errors gives a better one.
    theta = _fit(evidence, [_by_unifac(pair) for pair in pairs])
    tick()
    arrays = train_activities(evidence, theta, tick)
    predictor = ActivityPredictor(arrays)
    expected = [predictor.expected(*pair) or _by_unifac(pair) for pair in pairs]
    has_bubble_points = set(evidence.tables[BUBBLE_PRESSURE.name].pair)
    from_chemsep = []
    for k, pair in enumerate(pairs):
        if pair in chemsep and k not in has_bubble_points and (better := _with_chemsep(expected[k], chemsep[pair])):
            expected[k] = better
            from_chemsep.append(k)
    theta = _fit(evidence, expected, theta)
    tick()

    terms = as_terms(evidence, theta, [e.error for e in expected])
    for k in from_chemsep:
        term = terms.get(pairs[k]) or as_term(theta[:, k], T_CHEMSEP, CHEMSEP_ERROR, 0, ())
        T_range = min(term.T_range[0], T_CHEMSEP[0]), max(term.T_range[1], T_CHEMSEP[1])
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
    bar = require("tqdm", "bank").tqdm(
        total=TICKS, disable=not progress, bar_format="activity coefficients       {bar:30} {elapsed}"
    )
    with bar, require("threadpoolctl", "bank").threadpool_limits(1):
        return build_activities(tables, vapor_pressures, Library((what_mixes(mixing_rules),)), left_out, bar.update)
