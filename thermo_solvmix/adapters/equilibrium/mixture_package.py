"""The property package that a `Mixture` or `Stream` flashes with."""

import json
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

from fluids.constants import R
from fluids.numerics import brenth
from thermo.property_package import IdealCaloric

from ...compounds.names import TYPICAL_TC, critical_temperature
from ...compounds.volatility import is_gas, is_involatile, is_solid
from ...equations.conditions import T_REFERENCE, WATER
from ...equations.elementwise import Range
from ...equilibrium.flash import Phases, flash_TP, flash_VF
from ...equilibrium.stability import Phase
from ...errors import ConvergenceError
from ...gibbs.nrtl import ActivityTerms
from ...gibbs.parameters.selection import activity_term, activity_terms
from ...gibbs.selection import solution_of
from ...gibbs.solution import Solution
from ...model.options import Options
from ...packs.entries import COLD_FADE, ActivityTerm, Pack, Pair
from ...packs.library import Library
from ...packs.schema import pack_from_data, pack_to_data
from ...properties.in_thermo import ThermoObject
from ..mixture_properties import ModelProperty
from .caloric_package import LiquidCaloric
from .involatile import involatile_objects
from .nrtl_model import held_vapor_pressures

NO_MELT = {"Tms": 1e3, "Tbs": 3e3, "Tcs": 1e4, "Pcs": 1e7}
"""Stand-ins for the constants that a solid lacks, in K and Pa: so high that thermo never boils it."""
NEEDED_OBJECTS = ("VaporPressures", "HeatCapacityGases", "EnthalpyVaporizations", "VolumeLiquids")
"""The lists of pure objects that thermo's package cannot do without."""
FADE_START_TC = 0.9
FADE_WIDTH = 0.1
"""Where a pair starts to turn ideal, and over how much: fractions of the lower critical temperature. By trial."""


def _fade(term: ActivityTerm, CASs: Pair) -> Range:
    """The temperatures over which a pair returns to Raoult's law: near a critical point, but not where measured."""
    Tc = min(critical_temperature(CAS) or TYPICAL_TC for CAS in CASs if not is_gas(CAS))
    start = max(FADE_START_TC * Tc, min(term.T_range[1], Tc) if term.basis == "measured" else 0.0)
    return start, start + FADE_WIDTH * Tc


class ActivityCaloric(LiquidCaloric):
    """thermo's default package with activity coefficients and the heat of mixing. Two liquids are reported as one.

    Its state is thermo's and `solvmix_entries`, the NRTL parameters as a pack in JSON.
    """

    def __init__(self, CASs: Sequence[str] = (), solvmix_entries: str = "", **kwargs: object) -> None:
        super().__init__(**kwargs)
        self.CASs = CASs
        self.solvmix_entries = solvmix_entries
        self.kwargs.update(CASs=CASs, solvmix_entries=solvmix_entries)

    def _solution(self) -> Solution:
        terms, fades = _stored_terms(self.solvmix_entries, tuple(self.CASs))
        return solution_of(terms, held_vapor_pressures(self.VaporPressures), fades)

    def _is_ideal_at(self, T: float) -> bool:
        """Whether every pair has faded at this temperature, so that thermo's own flash holds."""
        fades = _stored_terms(self.solvmix_entries, tuple(self.CASs))[1]
        return not COLD_FADE[0] < T < max((end for _, end in fades.values()), default=math.inf)

    def _result(self, found: Phases) -> tuple[str, list[float] | None, list[float] | None, float]:
        """Keep the liquids, and give the state as thermo's package does: its phase, x, y and vapour fraction."""
        self._liquids = found.liquids
        if found.vapor is None:
            return "l", found.liquid_zs(), None, 0
        if not found.liquids:
            return "g", None, found.vapor.zs, 1
        return "l/g", found.liquid_zs(), found.vapor.zs, found.vapor.amount

    def flash_TP_zs(self, T: float, P: float, zs: list[float]) -> tuple[object, ...]:
        if self._is_ideal_at(T):
            self._liquids = []
            return super().flash_TP_zs(T, P, zs)
        phase, xs, ys, VF = self._result(flash_TP(self._solution(), _floats(zs), float(T), float(P)))
        return phase, zs if phase == "l" else xs, zs if phase == "g" else ys, VF

    def flash_TVF_zs(self, T: float, VF: float, zs: list[float]) -> tuple[object, ...]:
        if self._is_ideal_at(T):
            self._liquids = []
            return super().flash_TVF_zs(T, VF, zs)
        found = flash_VF(self._solution(), _floats(zs), _fraction(VF), T=float(T))
        return *self._result(found), found.P

    def flash_PVF_zs(self, P: float, VF: float, zs: list[float]) -> tuple[object, ...]:
        found = flash_VF(self._solution(), _floats(zs), _fraction(VF), P=float(P))
        return *self._result(found), found.T

    def flash_PH_zs_bounded(self, P: float, Hm: float, zs: list[float], **bounds: float) -> dict[str, float]:
        return self._at_one_temperature(super().flash_PH_zs_bounded, "Hm", P, Hm, zs)

    def flash_PS_zs_bounded(self, P: float, Sm: float, zs: list[float], **bounds: float) -> dict[str, float]:
        return self._at_one_temperature(super().flash_PS_zs_bounded, "Sm", P, Sm, zs)

    def _at_one_temperature(
        self, over_T: Callable[..., dict[str, float]], name: str, P: float, goal: float, zs: list[float]
    ) -> dict[str, float]:
        """The specification at which the attribute `name`, the enthalpy or the entropy, has the value `goal` at `P`.

        Between the bubble and the dew point it is a vapour fraction. thermo's own search, `over_T`, would miss an
        azeotrope or two liquids, which boil at one temperature.
        """

        def surplus(VF: float) -> float:
            return getattr(self.to(zs=zs, P=P, VF=VF), name) - goal

        with suppress(ConvergenceError):  # it has no bubble point, or no dew point
            if surplus(0.0) < 0.0 < surplus(1.0):
                return {"VF": brenth(surplus, 0.0, 1.0, xtol=1e-12)}
        return over_T(P, goal, zs)

    def _mixing_heat(self, T: float, xs: Sequence[float]) -> float:
        return float(self._solution().HE(T, xs))

    def _liquid_phases(self) -> list[Phase]:
        return self._liquids or super()._liquid_phases()

    def _post_flash(self) -> None:
        """Add each liquid's Hᴱ and Sᴱ to thermo's ideal values, and the entropy lost by parting into two."""
        super()._post_flash()
        solution = self._solution()
        T = float(self.T)
        for amount, xs in self._liquids:
            enthalpy = float(solution.HE(T, xs))
            unmixing = sum(x * math.log(x / mean) for x, mean in zip(xs, self.xs or xs) if x and mean)
            self.Hm += amount * enthalpy
            self.Sm += amount * ((enthalpy - float(solution.GE(T, xs))) / T - R * unmixing)
        self.Gm = self.Hm - T * self.Sm


def _floats(zs: Iterable[float]) -> list[float]:
    return [float(z) for z in zs]


def _fraction(VF: float) -> float:
    if not 0.0 <= VF <= 1.0:
        raise ValueError(f"the vapour fraction {VF} is not between 0 and 1")
    return float(VF)


@lru_cache(maxsize=256)
def _stored_terms(entries: str, CASs: tuple[str, ...]) -> tuple[ActivityTerms, dict[tuple[int, int], Range]]:
    """The activity parameters in a stored pack, and the temperatures over which each fades."""
    terms = activity_terms(Library((pack_from_data(json.loads(entries), "stored with the mixture"),)), CASs, False)
    return terms, {(i, j): _fade(term, (CASs[i], CASs[j])) for (i, j), term in terms.items()}


def _is_solid(CAS: str) -> bool:
    return is_involatile(CAS) or is_solid(CAS)


@lru_cache(maxsize=256)
def _entries(library: Library, CASs: tuple[str, ...], predict: bool) -> str | None:
    """The activity parameters of a `Mixture` as a pack in JSON; None if thermo's own solver will do.

    A gas keeps Raoult's law, since at its usual pressures Henry's does no better, unless water binds it (γ < 1).
    """
    liquids = [CAS for CAS in dict.fromkeys(CASs) if CAS and not is_gas(CAS)]
    terms = {(liquids[i], liquids[j]): term for (i, j), term in activity_terms(library, liquids, predict).items()}
    for gas in filter(is_gas, CASs if WATER in CASs else ()):
        term = activity_term(library, gas, WATER, predict) if (critical_temperature(gas) or 0.0) > T_REFERENCE else None
        if term and term.binary(T_REFERENCE).gibbs(0.0) < 0.0:
            terms[gas, WATER] = term
    needs_own_solver = terms or any(map(_is_solid, CASs))  # thermo's asks for each component's boiling point
    return json.dumps(pack_to_data(Pack("stored with the mixture", activities=terms))) if needs_own_solver else None


def _with_stand_ins(mixture: ThermoObject) -> dict[str, list[ThermoObject]]:
    """A mixture's lists of pure objects and constants, with stand-ins for what a salt or a solid lacks.

    thermo finds no phase without data of each component's vapour and melt, which here do not matter.
    """
    lists = {name: list(getattr(mixture, name)) for name in (*NEEDED_OBJECTS, *NO_MELT)}
    for i, (CAS, MW) in enumerate(zip(mixture.CASs, mixture.MWs)):
        if _is_solid(CAS) and any(lists[name][i].T_dependent_property(T_REFERENCE) is None for name in NEEDED_OBJECTS):
            stand_ins = involatile_objects(CAS, MW, mixture.HeatCapacitySolids[i], mixture.HeatCapacityLiquids[i])
            for name, stand_in in stand_ins.items():
                lists[name][i] = stand_in
            for name, constant in NO_MELT.items():
                lists[name][i] = lists[name][i] or constant
    return lists


def use_activities(mixture: ThermoObject, library: Library, options: Options) -> bool:
    """Replace a mixture's default package with ours, if it has a liquid component. Returns whether it did."""
    stock = mixture.property_package
    CASs = tuple(mixture.CASs)
    mixer = mixture.HeatCapacityLiquidMixture
    if not options.equilibrium or type(stock) is not IdealCaloric or all(is_gas(CAS or "") for CAS in CASs):
        return False
    kwargs = {
        "solvmix_heat_capacity": mixer if isinstance(mixer, ModelProperty) else None,
        "Hfs": stock.Hfs,
        "Gfs": stock.Gfs,
        **stock.kwargs,
        **_with_stand_ins(mixture),
    }
    entries = _entries(library, CASs, options.predict)
    mixture.property_package = LiquidCaloric(**kwargs) if entries is None else ActivityCaloric(CASs, entries, **kwargs)
    return True


def is_of_other_components(package: object, mixture: ThermoObject) -> bool:
    """Whether a mixture's default package was built for other components.

    thermo hands the sum of two streams the first one's package, even if the second brings new components.
    """
    if not isinstance(package, IdealCaloric) or type(package) not in (IdealCaloric, LiquidCaloric, ActivityCaloric):
        return False
    held = [obj.CASRN for obj in package.VaporPressures]
    return all(held) and held != list(mixture.CASs)
