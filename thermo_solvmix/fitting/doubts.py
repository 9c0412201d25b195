"""What a user should hear about a fit: signs of a misread file, and a fit that does no good."""

import math

import pandas as pd

from ..compounds.names import name_of
from ..equations.elementwise import Array
from ..packs.library import Library
from ..properties import Quantity
from ..readers.rows import model_values, relative_misses


def signs_of_misreading(prop: Quantity, rows: pd.DataFrame, library: Library) -> list[str]:
    """A misread file still fits well, so disagreement with the shipped model is the only sign of it."""
    doubts = []
    for key, group in rows.groupby(["cas1", "cas2"]):
        miss = _typical(relative_misses(prop, group, group.shipped.to_numpy()))
        if miss > prop.misread_threshold:
            mirrored = (
                _typical(relative_misses(prop, group, model_values(prop, group.assign(x1=group.x2), library)))
                if key[1]
                else miss
            )
            cause = "the components look swapped" if 2.0 * mirrored < miss else "check the components, scale and units"
            names = " + ".join(name_of(CAS) for CAS in key if CAS)
            doubts.append(
                f"the {prop.name} of {names} is far from the shipped model's ({100 * math.expm1(miss):.3g} %): {cause}"
            )
    return doubts


def losses(prop: Quantity, rows: pd.DataFrame) -> list[str]:
    """Where the fit does no good: on the rows themselves, or on each composition if that is left out of the fit."""
    notes = []
    for key, group in rows[rows.dropped == ""].groupby(["cas1", "cas2"]):
        fitted, shipped = (
            _rms(pd.Series(relative_misses(prop, group, group[column].to_numpy()))) for column in ("fitted", "shipped")
        )
        names = " + ".join(name_of(CAS) for CAS in key if CAS)
        for miss, where in ((fitted, "on your rows"), (_rms(group.held_out), "on compositions that it has not seen")):
            if miss > 1.05 * shipped:
                notes.append(
                    f"the fit of the {prop.label} of {names} is worse than the shipped model {where} "
                    f"(rms {100 * miss:.2g} % against {100 * shipped:.2g} %); you may be better off without the pack"
                )
                break
    return notes


def _typical(misses: Array) -> float:
    return pd.Series(misses).abs().median()


def _rms(misses: pd.Series) -> float:
    return math.sqrt((misses**2).mean())
