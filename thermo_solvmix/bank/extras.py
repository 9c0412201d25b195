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
    """The rows under pressure and of dissolved solids, by property, and the freezing points."""

    compressed: Mapping[Property, pd.DataFrame] = {}
    dissolved: Mapping[Property, pd.DataFrame] = {}
    freezing_points: pd.DataFrame | None = None


NO_EXTRAS = Extras()


def read_extras(folder: Path) -> Extras:
    compressed = {prop: read_compressed(folder, prop) for prop in PROPERTIES}
    dissolved = {prop: read_if_present(folder / SOLUTES_FOLDER, prop) for prop in PROPERTIES}
    freezing_points = read_if_present(folder, FREEZING_POINT)
    return Extras(
        {prop: rows for prop, rows in compressed.items() if rows is not None},
        {prop: rows for prop, rows in dissolved.items() if rows is not None},
        None if freezing_points is None else with_supplements(FREEZING_POINT, freezing_points),
    )


def _dissolved_rows(of_liquids: pd.DataFrame | None, of_solutes: pd.DataFrame | None) -> pd.DataFrame | None:
    """The solutes' rows, and those among the liquids' rows that are of a sugar or of the same solutes in water."""
    if of_liquids is None:
        return of_solutes
    known = set()
    if of_solutes is not None:
        known = {ordinary_form(CAS) for CAS in (*of_solutes.cas1, *of_solutes.cas2) if CAS and solute_of([CAS, WATER])}
    first = of_liquids.cas1
    second = of_liquids.cas2
    solutes = [CAS for CAS in {*first, *second} - {""} if is_involatile(CAS) or ordinary_form(CAS) in known]
    is_aqueous = (first.isin(solutes) & (second == WATER)) | (second.isin(solutes) & (first == WATER))
    return pd.concat([of_solutes, of_liquids[is_aqueous]], ignore_index=True)


def _with_coolant_brines(pack: Pack, prop: Property) -> Pack:
    """The pack with the coolant brines' terms, from Melinder's correlations.

    Each brine gets its change in the cold from them; one that has neither a term nor a brine model gets all of it.
    """
    terms = dict(pack.solutes.get(prop.name, {}))
    for CAS in BRINES:
        rows = brine_rows(prop, CAS)
        pair = (CAS, WATER)
        if pair not in terms and not solute_rule(prop).brine_covers(CAS):
            terms.update(fit_solutes(prop, rows[rows.T_K >= COLD_BELOW], Library((pack,)), screens=False))
            terms[pair] = replace(terms[pair], error=prop.errors.correlation)
        terms[pair] = fit_cold(prop, pair, rows, Library((Pack("", solutes={prop.name: dict(terms)}), pack)))
    return replace(pack, solutes={**pack.solutes, prop.name: terms})


def with_extras(pack: Pack, extras: Extras, tables: Mapping[Property, pd.DataFrame]) -> Pack:
    """The pack with pressure curves, solute terms and liquidus curves added. Each fit sees those before it."""
    handbook = handbook_pack(pack)
    for prop in PROPERTIES:
        if extras.compressed and prop.pressure:
            curves = fit_pressure_curves(prop, extras.compressed.get(prop), Library((pack, handbook)))
            pack = replace(pack, pressure={**pack.pressure, prop.name: curves})
    for prop in PROPERTIES:
        # A salt's permittivity is Zuber's model, which has no fitted terms.
        rows = None if prop is PERMITTIVITY else _dissolved_rows(tables.get(prop), extras.dissolved.get(prop))
        if rows is not None:
            terms = fit_solutes(prop, rows, Library((pack, handbook)))
            pack = replace(pack, solutes={**pack.solutes, prop.name: terms})
        if extras.dissolved and prop.coolprop_key:
            pack = _with_coolant_brines(pack, prop)
    if extras.freezing_points is not None:
        pack = replace(pack, liquidus=fit_liquidus(extras.freezing_points, Library((pack,))))
    return pack
