"""What the fits assume before they see any data. Sizes are relative standard deviations."""

from typing import NamedTuple

from ..papers import canzonieri_2002, gomez_marigliano_2002
from ..readers.rows import MELINDER


class Priors(NamedTuple):
    noise: float
    """Scatter within one laboratory's series."""
    offset: float
    """Difference between two laboratories' samples of a pure liquid."""
    term: float
    """Size of a pair term that the data have not yet shown to be larger."""
    term_slope: float
    """Change of a pair term over 30 K, relative to its size, beyond the typical growth."""
    curve: tuple[float, ...]
    """Error of one of thermo's correlations in level, and in the first three powers of (T − T_mid) / 30 K."""
    guessed_curve: tuple[float, ...]
    """The same for an estimate."""
    outlier: float
    """No row that is nearer to the fit than this is dropped."""
    wrong_end: float
    """A series that heads for a pure value this far from the known one is of another compound."""
    largest_term: float
    """A pair whose relative excess is larger than this is dropped."""
    limits: tuple[float, float]
    """Values that a liquid can have at all."""


PRIORS = {
    "density": Priors(
        noise=7e-5,
        offset=2.5e-4,
        term=0.002,
        term_slope=0.3,
        curve=(0.003, 6e-4, 1e-4, 2e-5),
        guessed_curve=(0.3, 0.006, 3e-4, 3e-5),
        outlier=0.004,
        wrong_end=0.02,
        largest_term=0.25,
        limits=(350.0, 4000.0),
    ),
    "viscosity": Priors(
        noise=0.002,
        offset=0.012,
        term=0.08,
        term_slope=0.2,
        curve=(0.05, 0.025, 0.005, 0.001),
        guessed_curve=(3.0, 0.12, 0.015, 0.003),
        outlier=0.12,
        wrong_end=0.4,
        largest_term=8.0,
        limits=(5e-5, 1e3),
    ),
    "permittivity": Priors(
        noise=0.002,
        offset=0.005,
        term=0.05,
        term_slope=0.4,
        curve=(0.05, 0.03, 0.015, 0.004),
        guessed_curve=(1.5, 0.06, 0.01, 0.001),
        outlier=0.05,
        wrong_end=0.3,
        largest_term=1.5,
        limits=(1.2, 250.0),
    ),
    "refractive_index": Priors(
        noise=6e-5,
        offset=1.5e-4,
        term=5e-4,
        term_slope=0.3,
        curve=(0.003, 5e-4, 1e-4, 1e-5),
        guessed_curve=(0.05, 1e-3, 1e-4, 1e-5),
        outlier=0.003,
        wrong_end=0.01,
        largest_term=0.02,
        limits=(1.15, 2.1),
    ),
}

AVERAGED_SOURCE = "10.1016/j.cej.2023.142454"
"""Its temperatures are averages over repeats, so it says little about how a term changes with temperature."""

SOURCE_NOISE = {
    "density": {gomez_marigliano_2002.SOURCE: 3e-4, canzonieri_2002.SOURCE: 4e-4, MELINDER: 6e-4},
    "viscosity": {
        AVERAGED_SOURCE: 0.0025,
        "10.1002/9780470508183.app1": 0.03,  # two or three digits
        gomez_marigliano_2002.SOURCE: 0.025,
        canzonieri_2002.SOURCE: 0.025,
        MELINDER: 0.03,
    },
    "permittivity": {},
    "refractive_index": {canzonieri_2002.SOURCE: 3e-4},
}
"""Sources known to scatter more than `Priors.noise`."""
