"""The two ways in which a property's unmeasured pairs can be predicted."""

from collections.abc import Callable
from typing import NamedTuple

from ..equations.elementwise import Array, Values


class ByGaussianProcess(NamedTuple):
    """Prediction from the most similar measured pairs. It takes some hundreds of those."""

    asinh_scale: float
    """A relative pair term y is learnt as asinh(y / this): linearly where it is smaller, and logarithmically beyond."""
    learns_growth: bool = False
    """Whether each pair's growth in the cold is predicted too, in place of the prior's one rate."""


class PairDescriptors(NamedTuple):
    """What is known of an unmeasured pair, at room temperature.

    Water is the second component; without water, the liquid with the lower value is the first. An array has either one
    item a component or one item a node.
    """

    is_aqueous: bool
    values: Array
    """The pure liquids' values of the property, in the form that it mixes in."""
    volumes: Array
    """The pure liquids' molar volumes, m³/mol."""
    ln_gammas: Array
    """ln γ of each component at infinite dilution in the other."""
    nodes: Array
    """The compositions at which the term is wanted, as differences of the two fractions on the term's scale."""
    x1: Array
    """The first component's mole fraction at each node."""
    enthalpy: Array
    """Hᴱ / (x1 x2 RT) at each node."""
    excess_heat_capacity: Array
    """dHᴱ/dT at each node, in J/(kg·K), over the product of the mass fractions."""
    hydrophobicity: Array
    """Each component's ln(carbon atoms / hydrogen-bond acceptors)."""
    donors: Array
    """Each component's number of hydrogen-bond donors."""
    acceptors: Array
    """Each component's number of hydrogen-bond acceptors."""
    dipoles: Array
    """Each component's number of strong dipoles."""
    acids: Array
    """Each component's number of carboxylic acid groups."""


class ByRegression(NamedTuple):
    """Prediction by a linear regression on a few features of the pair, which a handful of measured pairs can fix.

    The bank's build fits the weights, so a number inside a feature only sets its scale or its bound.
    """

    term_features: Callable[[PairDescriptors], list[Values]]
    """The pair term without x1 x2, at the pair's nodes, is a weighted sum of these."""
    enrichment_features: Callable[[PairDescriptors], list[float]] = lambda pair: []
    """At a surface, the pair's enrichment beyond the ideal rule's is a weighted sum of these."""
    shape_features: Callable[[PairDescriptors], list[float]] = lambda pair: []
    """At a surface, weighted sums of these set the breadth and the sharpness of the pair's isotherm."""
