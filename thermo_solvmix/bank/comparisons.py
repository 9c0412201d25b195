"""The comparisons behind the default rules, and the errors of Zuber's model."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd

from ..compounds.names import compound, name_of
from ..equations.conditions import WATER
from ..equations.mixing import oster_kirkwood, volume_average
from ..errors import RangeWarning
from ..fitting.problem import Problem
from ..mixture.solvent_mixture import SolventMixture
from ..packs.library import current_library
from ..papers import zuber_2014
from ..properties import DENSITY, PERMITTIVITY, PREDICTED_PROPERTIES
from ..solutes.rules import brine_value, solute_rule
from .measurements import read_folder
from .validation import percentiles, score

TABLE_5_ALCOHOLS = ("64-17-5", "71-23-8", "67-63-0")
TABLE_5_SOURCE = "10.1021/je800593p"
"""The alcohols that table 5 of Zuber et al. mixes with methanol, and the source of its measurements."""
SODIUM_CHLORIDE = "7647-14-5"

Scored = Iterator[tuple[str, str, pd.DataFrame]]
"""The name of some data, the name of a model, and the rows with that model's values."""


def _molality(salt: str, molarity: float, T: float) -> float:
    """A salt's molality in water, mol/kg, from its molarity in mol/L, by iterating w = c M / ρ(w).

    A salt that Laliberté's model lacks is given the apparent molar volume of sodium chloride.
    """
    found = compound(salt)
    stand_in = found if solute_rule(DENSITY).brine_covers(found.CAS) else compound(SODIUM_CHLORIDE)
    w = 0.0
    for _ in range(30):
        w = molarity * stand_in.MW / brine_value(DENSITY, stand_in.CAS, w, T)
    return 1e3 * w / (stand_in.MW * (1.0 - w))


def _salts(folder: Path) -> Scored:
    """Zuber's model on the permittivities of aqueous salts: all together, and salt by salt."""
    rows = pd.read_csv(folder / "salts.csv")
    rows = rows[rows.solvent == "water"]
    water = SolventMixture([WATER])
    values = []
    for row in rows.itertuples():
        molality = _molality(row.salt, row.molarity, row.T_K) if np.isnan(row.molality) else row.molality
        values.append(water.permittivity(row.T_K, [1.0], salts={row.salt: molality}))
    rows = rows.assign(model=values)
    yield "aqueous salts", "Zuber's eq. 9", rows
    for salt, group in rows.groupby("salt"):
        yield f"aqueous {salt}", "Zuber's eq. 9", group


def _salt_free(folder: Path) -> Scored:
    """Zuber's salt-free equations on his table 5's pairs, and two ideal rules on all measured pairs."""
    rows = read_folder(folder, PERMITTIVITY)
    for alcohol in TABLE_5_ALCOHOLS:
        pair = sorted([alcohol, zuber_2014.METHANOL])
        of_pair = rows[(rows.source == TABLE_5_SOURCE) & rows.cas1.isin(pair) & rows.cas2.isin(["", *pair])]
        x = np.where(of_pair.cas1 == pair[0], of_pair.x1, of_pair.x2)
        values = SolventMixture(pair).permittivity(of_pair.T_K, np.column_stack([x, 1.0 - x]), method=zuber_2014.METHOD)
        yield f"methanol + {name_of(alcohol)}", "Zuber's eq. 4 to 7", of_pair.assign(model=values)
    problem = Problem(PERMITTIVITY, rows[rows.cas2 != ""], current_library())
    pures = np.exp(problem.ln_pures(current_library()))
    for name, rule in (("Zuber's eq. 5", volume_average), ("Oster–Kirkwood", oster_kirkwood)):
        values = rule([problem.x, 1.0 - problem.x], list(problem.volumes), list(pures))
        yield "permittivity of all pairs", name, problem.rows.assign(model=values)


def _ternaries(folder: Path) -> Scored:
    for prop in PREDICTED_PROPERTIES:
        rows = read_folder(folder, prop)
        for rule in ("radojkovic", "kohler"):
            yield f"{prop.name} of ternaries", rule, score(prop, rows[rows.cas3 != ""], current_library(), rule)


class Comparison(TypedDict):
    data: str
    model: str
    rows: int
    mean: float
    error: list[float]


def compare_all(folder: Path) -> list[Comparison]:
    """The mean, median and 95th-percentile error in % of each comparison, on all rows, in a model's range or not."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)
        return [
            {
                "data": data,
                "model": model,
                "rows": len(rows),
                "mean": float(100.0 * (rows.model / rows.value - 1.0).abs().mean()),
                "error": percentiles(rows, "model"),
            }
            for section in (_salts, _salt_free, _ternaries)
            for data, model, rows in section(folder)
            if len(rows)
        ]
