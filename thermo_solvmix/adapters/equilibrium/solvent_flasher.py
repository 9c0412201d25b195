"""thermo's flashers with the model's own solvers, which cope with azeotropes, pure ends and a second liquid."""

import warnings
from collections.abc import Mapping, Sequence
from functools import partial

import thermo
from thermo.flash import FlashVL, FlashVLN
from thermo.phase_identification import sort_phases

from ...equations.conditions import NEGLIGIBLE
from ...equations.elementwise import weighted_sum
from ...equilibrium.flash import Phases, flash_TP, flash_VF
from ...equilibrium.specifications import (
    Specification,
    flash_P_and_property,
    flash_T_and_property,
    flash_V_and_property,
    flash_VF_and_property,
)
from ...errors import RangeWarning
from ...gibbs.selection import solution_of
from ...gibbs.solution import Solution
from ...properties.in_thermo import ThermoObject
from ..extension import serializable
from ..flashers import FlashExtension, extend_result
from .flash_arguments import ENERGIES, POSITIONAL, molar_specifications, mole_fractions
from .liquid_phase import SolventLiquid
from .nrtl_model import held_vapor_pressures, terms_of

T_FAR_ABOVE_DATA = 550.0
"""K. Nearly all measurements of phase equilibrium end 50 K below this."""
TYPICAL_ENERGY = 100.0
"""J/mol, or J/(mol·K). It gives a search its precision where an energy or an entropy happens to be near zero."""


class _OwnSolvers(FlashExtension):
    """A flasher that solves by the package `equilibrium`.

    It falls back on thermo's solvers for a solid fraction or a `spec_fun`, and if the user changes the kind of a phase.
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
            vapor_pressures = held_vapor_pressures(liquid.VaporPressures)
            solution = None if terms is None else solution_of(terms, vapor_pressures, Tcs=self.constants.Tcs)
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
        """A molar property, such as "H" or "V", of all of a state's phases together."""
        gas, liquids, amounts = self._phases(found)
        return weighted_sum(amounts, [getattr(phase, name)() for phase in (gas, *liquids) if phase is not None])

    def _solve(self, solution: Solution, zs: list[float], specs: Mapping[str, float], which: object) -> Phases | None:
        """The state that meets two specifications; None for a pair that thermo's `FlashVL` does not take either.

        `which` is thermo's argument `solution`, which chooses among several states.
        """
        T = specs.get("T")
        P = specs.get("P")
        VF = specs.get("VF")
        if T is not None and P is not None:
            return flash_TP(solution, zs, T, P)
        if VF is not None and (T is not None or P is not None):
            return flash_VF(solution, zs, VF, T, P)

        def specification(name: str) -> Specification:
            return Specification(name, partial(self._total, name), specs[name], 0.0 if name == "V" else TYPICAL_ENERGY)

        name = next(name for name in (*ENERGIES, "V") if name in specs)
        if VF is not None:
            return None if name == "V" else flash_VF_and_property(solution, zs, VF, specification(name), which)
        if name in ("G", "A"):
            return None
        if P is not None:
            return flash_P_and_property(solution, zs, P, specification(name))
        if T is not None:
            return flash_T_and_property(solution, zs, T, specification(name))
        return flash_V_and_property(solution, zs, specification("V"), specification(name)) if "V" in specs else None

    def flash(
        self,
        zs: Sequence[float] | None = None,
        *args: ThermoObject,
        ws: Sequence[float] | None = None,
        **kwargs: ThermoObject,
    ) -> ThermoObject:
        given = {**dict(zip(POSITIONAL, args)), **kwargs}
        fractions = mole_fractions(zs, ws, self.constants.MWs)
        specs = molar_specifications(given, fractions, self.constants) or {}
        solution = self._solution()
        found = self._solve(solution, fractions, specs, given.get("solution")) if solution and len(specs) == 2 else None
        if solution is None or found is None:
            return super().flash(fractions, *args, **kwargs)
        _warn_of_hot_liquid(solution, found)
        gas, liquids, amounts = self._phases(found)
        if len(liquids) > 1:  # in the order that the settings ask for
            for liquid in liquids:
                liquid.constants = self.constants
                liquid.correlations = self.correlations
            if sort_phases(liquids, [], self.constants, self.settings)[0][0] is not liquids[0]:
                liquids.reverse()
                amounts[-2:] = reversed(amounts[-2:])
        make = given.get("dest") or thermo.EquilibriumState
        state = make(
            found.T, found.P, fractions, gas=gas, liquids=liquids, solids=[], betas=amounts,
            flash_specs={"zs": fractions, **specs}, flash_convergence={"iterations": 0, "err": 0.0},
            constants=self.constants, correlations=self.correlations, settings=self.settings, flasher=self,
        )  # fmt: skip
        return extend_result(state, given.get("dest"))

    flash.__doc__ = FlashExtension.flash.__doc__


def _warn_of_hot_liquid(solution: Solution, found: Phases) -> None:
    """Warn of a liquid mixture far above the measurements. The text is fixed, so that Python shows it once."""
    if found.T <= T_FAR_ABOVE_DATA or not found.liquids:
        return
    xs = found.liquid_zs()
    if any(min(xs[i], xs[j]) > NEGLIGIBLE for i, j in solution.pairs):
        message = (
            f"this flash found a liquid mixture above {T_FAR_ABOVE_DATA:g} K, far outside the data of its activity "
            "coefficients; it may not exist"
        )
        warnings.warn(message, RangeWarning, stacklevel=3)


@serializable
class SolventFlashVL(_OwnSolvers, FlashVL):
    non_json_attributes = [*FlashVL.non_json_attributes, "_solver"]


@serializable
class SolventFlashVLN(_OwnSolvers, FlashVLN):
    non_json_attributes = [*FlashVLN.non_json_attributes, "_solver"]
