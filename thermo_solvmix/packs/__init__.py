"""What a pack is, its file format, and how packs are found."""

from .entries import Curve, Equation, Measurement, Pack, PairTerm, Sample
from .pack_file import read_pack, write_pack

__all__ = ["Curve", "Equation", "Measurement", "Pack", "PairTerm", "Sample", "read_pack", "write_pack"]
