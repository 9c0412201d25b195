"""NRTL parameters from a user's bubble points and heats of mixing."""

import numpy as np

from ...equations.nrtl import NRTL_UNKNOWNS, nrtl_unknowns
from ...gibbs.parameters.profiles import TYPICAL_UNKNOWNS, first_guess, profile_of, usual_spreads
from ...gibbs.parameters.selection import activity_term
from ...packs.entries import ActivityTerm, Pair
from ...packs.library import Library
from .nrtl_fit import UNKNOWN_ERROR, as_terms, fit_pairs
from .residuals import ActivityMeasurements, Tables

HELD = 0.3
"""How tightly a measured pair keeps its shipped profile, relative to a prediction's spreads. Chosen by trial."""

UNKNOWN = 12.0
"""The same factor for a pair without any parameters, which is next to free."""


def fit_own_activities(tables: Tables, library: Library) -> dict[Pair, ActivityTerm]:
    """NRTL parameters for each pair of a user's rows. What the rows leave open stays as the library has it."""
    pairs = sorted({pair for rows in tables.values() for pair in zip(rows.cas1, rows.cas2)})
    known = [activity_term(library, *pair, True) for pair in pairs]
    ideal = TYPICAL_UNKNOWNS * (np.arange(NRTL_UNKNOWNS) == 6)  # a typical α, and every τ zero
    start = np.array([ideal if term is None else nrtl_unknowns(term.tau12, term.tau21, term.alpha) for term in known]).T
    profiles = profile_of(start)
    looseness = [UNKNOWN if term is None else HELD if term.basis == "measured" else 1.0 for term in known]
    spreads = np.array(looseness)[:, None] * usual_spreads(profiles)
    measured = ActivityMeasurements(tables, pairs, library)
    theta = fit_pairs(measured, profiles, spreads, [start, first_guess(profiles, 0.2), first_guess(profiles, 0.45)])
    return as_terms(measured, theta, [UNKNOWN_ERROR if term is None else term.error for term in known])
