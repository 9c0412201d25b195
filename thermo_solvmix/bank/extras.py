"""The fits that build on the finished curves and pair terms: pressure, solutes and freezing points."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..compounds.names import ordinary_form
from ..compounds.volatility import is_involatile
from ..equations.conditions import WATER
from ..fitting.liquidus_fit import fit_liquidus
from ..fitting.solute_terms import fit_cold, fit_solutes, solute_of
from ..packs.entries import Pack
from ..packs.library import Library
from ..packs.solute_term import COLD_BELOW
from ..properties import FREEZING_POINT, PERMITTIVITY, PROPERTIES, Property
from ..pure.handbook import handbook_pack
from ..solutes.rules import solute_rule
from .coolants import BRINES, brine_rows
from .measurements import read_if_present, with_supplements
from .pressure import fit_pressure_curves, read_compressed

SOLUTES_FOLDER = "solutes"


class Extras(NamedTuple):
    compressed: Mapping[Property, pd.DataFrame] = {}
    dissolved: Mapping[Property, pd.DataFrame] = {}
    freezing_points: pd.DataFrame | None = None


NO_EXTRAS = Extras()


def read_extras(folder: Path) -> Extras:
    compressed = {prop: rows for prop in PROPERTIES if (rows := read_compressed(folder, prop)) is not None}
    dissolved = {
        prop: rows for prop in PROPERTIES if (rows := read_if_present(folder / SOLUTES_FOLDER, prop)) is not None
    }
    points = read_if_present(folder, FREEZING_POINT)
    points = None if points is None else with_supplements(FREEZING_POINT, points)
    return Extras(compressed, dissolved, points)


def _dissolved_rows(table: pd.DataFrame | None, own: pd.DataFrame | None) -> pd.DataFrame | None:
    """With those among the liquids' rows that are of a sugar or of the same solutes in water."""
    if table is None:
        return own
    known = (
        set()
        if own is None
        else {ordinary_form(CAS) for CAS in (*own.cas1, *own.cas2) if CAS and solute_of([CAS, WATER])}
    )
    solutes = [CAS for CAS in {*table.cas1, *table.cas2} - {""} if is_involatile(CAS) or ordinary_form(CAS) in known]
    is_aqueous = (table.cas1.isin(solutes) & (table.cas2 == WATER)) | (table.cas2.isin(solutes) & (table.cas1 == WATER))
    return pd.concat([own, table[is_aqueous]], ignore_index=True)


def _with_coolant_brines(pack: Pack, prop: Property) -> Pack:
    """Melinder's correlations give their change in the cold, and all of a brine that is otherwise an estimate."""
    terms = dict(pack.solutes.get(prop.name, {}))
    for CAS in BRINES:
        rows, pair = brine_rows(prop, CAS), (CAS, WATER)
        if pair not in terms and not solute_rule(prop).brine_covers(CAS):
            terms.update(fit_solutes(prop, rows[rows.T_K >= COLD_BELOW], Library((pack,)), screens=False))
            terms[pair] = replace(terms[pair], error=prop.errors.correlation)
        terms[pair] = fit_cold(prop, pair, rows, Library((Pack("", solutes={prop.name: dict(terms)}), pack)))
    return replace(pack, solutes={**pack.solutes, prop.name: terms})


def with_extras(pack: Pack, extras: Extras, tables: Mapping[Property, pd.DataFrame]) -> Pack:
    """Each property's fit sees those of the properties before it."""
    handbook = handbook_pack(pack)
    for prop in PROPERTIES if extras.compressed else ():
        if prop.pressure:
            curves = fit_pressure_curves(prop, extras.compressed.get(prop), Library((pack, handbook)))
            pack = replace(pack, pressure={**pack.pressure, prop.name: curves})
    for prop in PROPERTIES:
        if (
            prop is not PERMITTIVITY
            and (rows := _dissolved_rows(tables.get(prop), extras.dissolved.get(prop))) is not None
        ):
            pack = replace(
                pack, solutes={**pack.solutes, prop.name: fit_solutes(prop, rows, Library((pack, handbook)))}
            )
        if extras.dissolved and prop.coolprop_key:
            pack = _with_coolant_brines(pack, prop)
    if extras.freezing_points is not None:
        pack = replace(pack, liquidus=fit_liquidus(extras.freezing_points, Library((pack,))))
    return pack
