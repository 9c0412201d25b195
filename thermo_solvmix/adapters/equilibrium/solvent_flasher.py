"""thermo's flashers with the model's own solvers, which cope with azeotropes, pure ends and a second liquid."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import thermo
from thermo.flash import FlashVL, FlashVLN
from thermo.phase_identification import sort_phases

from ...equations.elementwise import weighted_sum
from ...equilibrium.flash import Phases, flash_P_and_property, flash_TP, flash_VF
from ...equilibrium.stability import normalised
from ...gibbs.selection import solution_of
from ...gibbs.solution import Solution
from ...properties.in_thermo import ThermoObject
from ..extension import serializable
from ..flashers import FlashExtension, extend_result
from .liquid_phase import SolventLiquid
from .nrtl_model import held_vapor_pressures, terms_of


class _OwnSolvers(FlashExtension):
    """A flasher that solves by `equilibrium.flash` at (T, P), (T, VF), (P, VF), (P, H) and (P, S).

    It falls back on thermo's solvers for the other specifications, and if the user changes the kind of a phase.
    """

    liquids: list[ThermoObject]
    gas: ThermoObject
    constants: ThermoObject
    correlations: ThermoObject
    settings: ThermoObject

    def _solution(self) -> Solution | None:
        """The flasher's phases as our solvers see them; None if the user has put in others that they do not know."""
        liquid = self.liquids[0]
        is_ours = isinstance(liquid, SolventLiquid) and liquid.equilibrium_basis == "Psat"
        if not is_ours or type(self.gas) is not thermo.IdealGas:
            return None
        model = liquid.GibbsExcessModel
        known_model, solution = self.__dict__.get("_solver", (None, None))
        if known_model is not model:
            terms = terms_of(model, self.constants.CASs)
            solution = None if terms is None else solution_of(terms, held_vapor_pressures(liquid.VaporPressures))
            self._solver = model, solution
        return solution

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in self.__dict__.items() if key != "_solver"}

    def _phases(self, found: Phases) -> tuple[ThermoObject, list[ThermoObject], list[float]]:
        """A state as thermo's gas (or None) and liquids, with their amounts in that order."""
        gas = None if found.vapor is None else self.gas.to_TP_zs(found.T, found.P, found.vapor.zs)
        liquids = [self.liquids[0].to_TP_zs(found.T, found.P, liquid.zs) for liquid in found.liquids]
        return gas, liquids, [phase.amount for phase in (found.vapor, *found.liquids) if phase is not None]

    def _total(self, name: str, found: Phases) -> float:
        """The molar "H" or "S" of all of a state's phases together."""
        gas, liquids, amounts = self._phases(found)
        return weighted_sum(amounts, [getattr(phase, name)() for phase in (gas, *liquids) if phase is not None])

    def _solve(self, solution: Solution, zs: list[float], specs: Mapping[str, float]) -> Phases | None:
        """The state that meets two specifications; None for a pair of them that is left to thermo."""
        T = specs.get("T")
        P = specs.get("P")
        if T is not None and P is not None:
            return flash_TP(solution, zs, T, P)
        if "VF" in specs and (T is not None or P is not None):
            return flash_VF(solution, zs, specs["VF"], T, P)
        for name in ("H", "S"):
            if P is not None and name in specs:
                return flash_P_and_property(solution, zs, P, partial(self._total, name), specs[name])
        return None

    def flash(self, zs: Sequence[float] | None = None, *args: float | None, **kwargs: ThermoObject) -> ThermoObject:
        given = {**dict(zip(("T", "P", "VF", "SF", "V", "H", "S"), args)), **kwargs}
        specs = {
            name: value for name, value in given.items() if value is not None and name not in ("dest", "hot_start")
        }
        solution = self._solution()
        count = self.constants.N
        fractions = _checked_fractions([1.0] if zs is None and count == 1 else zs, count)
        for name in ("H", "S"):
            if f"{name}_mass" in specs:
                specs[name] = 1e-3 * specs.pop(f"{name}_mass") * weighted_sum(fractions, self.constants.MWs)
        found = self._solve(solution, fractions, _checked_specs(specs)) if solution and len(specs) == 2 else None
        if found is None:
            return super().flash(fractions, *args, **kwargs)
        gas, liquids, amounts = self._phases(found)
        if len(liquids) > 1:  # in the order that the settings ask for
            for liquid in liquids:
                liquid.constants = self.constants
                liquid.correlations = self.correlations
            if sort_phases(liquids, [], self.constants, self.settings)[0][0] is not liquids[0]:
                liquids.reverse()
                amounts[-2:] = reversed(amounts[-2:])
        make = kwargs.get("dest") or thermo.EquilibriumState
        state = make(
            found.T, found.P, fractions, gas=gas, liquids=liquids, solids=[], betas=amounts,
            flash_specs={"zs": fractions, **specs}, flash_convergence={"iterations": 0, "err": 0.0},
            constants=self.constants, correlations=self.correlations, settings=self.settings, flasher=self,
        )  # fmt: skip
        return extend_result(state, kwargs.get("dest"))

    flash.__doc__ = FlashExtension.flash.__doc__


def _checked_fractions(zs: Sequence[float] | None, count: int) -> list[float]:
    """A user's mole fractions as floats that sum to 1, or a `ValueError`."""
    fractions = [] if zs is None else [float(z) for z in zs]
    if len(fractions) != count or not min(fractions) >= 0.0 or not 0.0 < sum(fractions) < math.inf:
        raise ValueError(f"zs needs {count} mole fractions that are not negative, got {zs}")
    return fractions if abs(sum(fractions) - 1.0) < 1e-14 else normalised(fractions)


def _checked_specs(specs: Mapping[str, ThermoObject]) -> dict[str, float]:
    """The specifications that our solvers take, as floats, or a `ValueError` for an unphysical one."""
    numbers = {name: float(value) for name, value in specs.items() if name in ("T", "P", "VF", "H", "S")}
    for name, value in numbers.items():
        is_valid = 0.0 <= value <= 1.0 if name == "VF" else math.isfinite(value) and (value > 0.0 or name in "HS")
        if not is_valid:
            raise ValueError(f"{name} = {value} is unphysical")
    return numbers


@serializable
class SolventFlashVL(_OwnSolvers, FlashVL):
    non_json_attributes = [*FlashVL.non_json_attributes, "_solver"]


@serializable
class SolventFlashVLN(_OwnSolvers, FlashVLN):
    non_json_attributes = [*FlashVLN.non_json_attributes, "_solver"]
