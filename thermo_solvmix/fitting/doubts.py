"""What a user should hear about a fit: signs of a misread file, and a fit that does no good."""

import math

import pandas as pd

from ..compounds.names import name_of
from ..equations.elementwise import Array
from ..packs.library import Library
from ..properties import Quantity
from ..readers.rows import model_values, relative_deviations


def signs_of_misreading(prop: Quantity, rows: pd.DataFrame, library: Library) -> list[str]:
    """A note for each system that lies far from the shipped model. That is the only sign of a misread file."""
    doubts = []
    for key, group in rows.groupby(["cas1", "cas2"]):
        deviation = _typical(relative_deviations(prop, group, group.shipped.to_numpy()))
        if deviation > prop.misread_threshold:
            mirrored = deviation
            if key[1]:
                swapped_values = model_values(prop, group.assign(x1=group.x2), library)
                mirrored = _typical(relative_deviations(prop, group, swapped_values))
            cause = (
                "the components look swapped" if 2.0 * mirrored < deviation else "check the components, scale and units"
            )
            names = " + ".join(name_of(CAS) for CAS in key if CAS)
            percent = 100 * math.expm1(deviation)
            doubts.append(f"the {prop.name} of {names} is far from the shipped model's ({percent:.3g} %): {cause}")
    return doubts


def losses(prop: Quantity, rows: pd.DataFrame) -> list[str]:
    """A note for each system whose fit is over 5 % worse than the shipped model: on its rows, or on unseen ones."""
    notes = []
    for key, group in rows[rows.dropped == ""].groupby(["cas1", "cas2"]):
        fitted, shipped = (
            _rms(pd.Series(relative_deviations(prop, group, group[column].to_numpy())))
            for column in ("fitted", "shipped")
        )
        names = " + ".join(name_of(CAS) for CAS in key if CAS)
        for deviation, where in (
            (fitted, "on your rows"),
            (_rms(group.held_out), "on compositions that it has not seen"),
        ):
            if deviation > 1.05 * shipped:
                notes.append(
                    f"the fit of the {prop.label} of {names} is worse than the shipped model {where} "
                    f"(rms {100 * deviation:.2g} % against {100 * shipped:.2g} %); "
                    "you may be better off without the pack"
                )
                break
    return notes


def _typical(deviations: Array) -> float:
    return pd.Series(deviations).abs().median()


def _rms(deviations: pd.Series) -> float:
    return math.sqrt((deviations**2).mean())
