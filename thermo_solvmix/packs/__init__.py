"""What a pack is, its file format, and how packs are found."""

from .entries import ActivityTerm, Curve, Equation, Measurement, Pack, PairTerm, Sample
from .liquidus import Liquidus
from .pack_file import read_pack, write_pack
from .pressure_curve import PressureCurve
from .solute_term import SoluteTerm

__all__ = [
    "ActivityTerm",
    "Curve",
    "Equation",
    "Liquidus",
    "Measurement",
    "Pack",
    "PairTerm",
    "PressureCurve",
    "Sample",
    "SoluteTerm",
    "read_pack",
    "write_pack",
]
