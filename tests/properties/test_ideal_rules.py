"""The fits and the model mean the same by ideal mixing."""

import numpy as np
import pytest

import thermo_solvmix as sm
from thermo_solvmix.fitting.problem import Problem
from thermo_solvmix.packs.entries import Measurement
from thermo_solvmix.packs.library import current_library
from thermo_solvmix.properties import PROPERTIES
from thermo_solvmix.readers.rows import from_measurements

CASs = ["64-17-5", "7732-18-5"]


@pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")
@pytest.mark.parametrize("prop", PROPERTIES, ids=repr)
def test_the_fit_sees_the_models_own_pair_term(prop):
    library, x, T = current_library(), np.array([0.1, 0.5, 0.8]), 298.15
    values = getattr(sm.SolventMixture(CASs), prop.name)(T, np.column_stack([x, 1 - x]))
    rows = from_measurements(Measurement(prop.name, CASs, *row, "model") for row in zip(x, [T] * 3, values))
    problem = Problem(prop, rows, library)
    term = library.pair(prop, *CASs)[1]
    problem.weigh(tuple(CASs), term.weighting)
    excess, scale = problem.excess(problem.ln_pures(library))
    assert excess == pytest.approx(scale * term(term.on_own_scale(x, 1 - x), T), abs=1e-5)
