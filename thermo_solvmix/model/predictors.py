"""The prediction of unmeasured pairs, which draws on the activity coefficients and gives way to the brine models."""

from functools import lru_cache, partial

from ..equations.conditions import WATER
from ..gibbs.parameters.selection import activity_term
from ..mixing.gaussian_process import GaussianProcessPredictor
from ..mixing.regression import RegressionPredictor
from ..packs.entries import Pair, PairTerm
from ..packs.library import Library
from ..properties import Property
from ..properties.prediction import ByRegression
from ..solutes.rules import solute_rule


@lru_cache(maxsize=32)
def predictor(library: Library, prop: Property) -> GaussianProcessPredictor | RegressionPredictor | None:
    """What predicts a property's pair terms; None if no pack has trained it."""
    arrays = library.predictor(prop.name)
    if arrays is None:
        return None
    if isinstance(prop.prediction, ByRegression):
        return RegressionPredictor(prop, arrays, library, partial(activity_term, library, predict=True))
    return GaussianProcessPredictor(prop, arrays, library)


def predict_term(library: Library, prop: Property, pair: Pair) -> PairTerm | None:
    """The predicted term of a pair, with x1 for its first compound; None where nothing can be predicted."""
    model = predictor(library, prop)
    is_brine = WATER in pair and any(map(solute_rule(prop).brine_covers, pair))
    return None if model is None or is_brine else model.term(*pair)
