"""The model on its own, for floats and arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..compounds.names import compound
from ..equations.conditions import T_REFERENCE, WATER
from ..equations.electrolytes import DebyeHuckel, debye_huckel_A, debye_huckel_a0B
from ..equations.elementwise import weighted_fractions
from ..model.model import tabulated_model
from ..model.options import DEFAULT_RULE, Options
from ..model.stored import FIRST_SECTIONS, SECTIONS, entries_to_text, library_from_text
from ..packs.entries import SOLVMIX
from ..packs.library import Library, current_library
from ..properties import (
    BUBBLE_PRESSURE,
    DENSITY,
    FREEZING_POINT,
    INVERTIBLE,
    PERMITTIVITY,
    PROPERTIES,
    Property,
    explainable,
    property_named,
)
from ..solutes.salts import checked_salts
from ..uncertainty.assessment import Intervals, explain_state
from ..uncertainty.boiling import explain_bubble_pressure
from ..uncertainty.explanation import Explanation
from ..uncertainty.freezing import explain_freezing_point
from . import inputs
from .equilibrium_calls import EquilibriumCalls
from .evaluation import RecentCompositions, assess_states, check_salts, evaluate_states
from .inputs import Amounts, GivenSalts, VfTP
from .inverse import BinaryLookUp, Composition
from .property_calls import PropertyCalls
from .states import States, checked_states


class SolventMixture(PropertyCalls, EquilibriumCalls):
    """Properties of a liquid mixture, in SI units. It needs no `register()`, and threads can share it.

    Fractions are normalised. Floats give floats; arrays and pandas columns broadcast, with the component as the last
    axis of a composition. T and P may be pint quantities; results are plain numbers.
    Most measurements are from 10 to 60 °C at ambient pressure: outside those of your mixture a
    call warns with `RangeWarning`, and `explain` gives the range.

    Args:
        IDs: The components: names, laboratory abbreviations or CAS numbers.
        rule: How pair terms combine for three or more components: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.
        library: The packs to use, in place of those in force.

    Attributes:
        names: The components' full names.
        CASs: Their CAS numbers.
        MWs: Their molar masses, g/mol.

    Examples:
        >>> mix = SolventMixture(["methanol", "water"])
        >>> mix.density(T=293.15, ws=[[0.2, 0.8], [0.8, 0.2]]).round()
        array([967., 847.])
    """

    def __init__(
        self, IDs: Sequence[str], rule: str = DEFAULT_RULE, predict: bool = True, library: Library | None = None
    ) -> None:
        if isinstance(IDs, str) or not hasattr(IDs, "__len__") or not len(IDs):
            raise ValueError(f'give the components as a list, such as ["methanol", "water"]; got {IDs!r}')
        compounds = [compound(ID) for ID in IDs]
        self.CASs = [c.CAS for c in compounds]
        self.names = [c.name for c in compounds]
        self.MWs = [c.MW for c in compounds]
        for i, CAS in enumerate(self.CASs):
            if CAS in self.CASs[:i]:
                raise ValueError(f"{self.names[i]} is listed twice")
        self.options = Options(rule, predict)
        self._library = library = library or current_library()
        self._model = tabulated_model(self.CASs, library, self.options)
        self._liquids = self._model.blend.liquids
        self._recent = RecentCompositions(self._model)

    def __repr__(self) -> str:
        return f"SolventMixture({self.names}, rule={self.options.rule!r}, predict={self.options.predict})"

    def __reduce__(self) -> tuple[object, ...]:
        # The entries travel along, since the receiving process may not have loaded the same packs.
        entries = entries_to_text(self._library, self.CASs, PROPERTIES, self.options, equilibrium=True)
        return _revive, (self.CASs, self.options.rule, entries, SECTIONS)

    def debye_huckel(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> DebyeHuckel:  # fmt: skip
        """The Debye–Hückel constants of the salt-free solvent.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, for whichever of density and permittivity it has.

        Returns:
            The constants. Outside the range of the measured densities or permittivities it warns.

        Examples:
            >>> round(SolventMixture(["MeCN", "water"]).debye_huckel(298.15, ws=[0.5, 0.5]).A, 1)
            0.8
        """
        water = SolventMixture([WATER], library=self._library)
        water_states = checked_states(1, T, P, "zs", [1.0])
        needed = (DENSITY, PERMITTIVITY)
        named = [e for e in self._library.equations if e.method == method and e.prop in [p.name for p in needed]]
        covers_water = any(equation.covers([WATER]) for equation in named)
        mixed = []
        pure = []
        for prop in needed:
            # An unknown method is passed on, for its error message.
            chosen = method if not named or any(equation.prop == prop.name for equation in named) else None
            mixed.append(self._value(prop, T, zs, ws, Vfls, P, Vf_TP, chosen))
            for_water = chosen if chosen and covers_water else SOLVMIX
            pure.append(evaluate_states(water._model, prop, for_water, water_states)[0])
        return DebyeHuckel(debye_huckel_A(water_states.T, *mixed), debye_huckel_a0B(*mixed, *pure))

    def explain(
        self, prop: str, T: float | None = None, zs: Amounts | None = None, ws: Amounts | None = None,
        Vfls: Amounts | None = None, *, P: float | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Explanation:  # fmt: skip
        """One value with its 95 % interval, its basis, its range and its sources.

        Args:
            prop: The name of a property's method, such as "viscosity" or "bubble_pressure".
            T: Temperature, K. The freezing point needs none.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Examples:
            >>> e = SolventMixture(["methanol", "water"]).explain("viscosity", 298.15, ws=[0.4, 0.6])
            >>> e.basis, e.in_range
            ('measured', True)
        """
        if T is None and prop != FREEZING_POINT.name:
            raise ValueError(f"the {prop} needs a temperature, T=")
        state, moles = self._one_state(T_REFERENCE if T is None else T, zs, ws, Vfls, P, Vf_TP)
        if prop in (BUBBLE_PRESSURE.name, FREEZING_POINT.name) and (salts or method not in (None, SOLVMIX)):
            raise ValueError(f"the {prop.replace('_', ' ')} takes neither salts= nor another method")
        if prop == BUBBLE_PRESSURE.name:
            return explain_bubble_pressure(self._model, float(state.T), moles)
        if prop == FREEZING_POINT.name:
            return explain_freezing_point(self._model.freezing, moles)
        added = {} if salts is None else checked_salts(salts)
        wanted = explainable(prop)
        if not all(type(amount) is float for amount in added.values()):
            raise ValueError("salts= takes one molality a salt here")
        check_salts(self._model, wanted, moles)
        return explain_state(self._model, wanted, float(state.T), float(state.P), moles, method or SOLVMIX, added)

    def intervals(
        self, prop: str, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None,
        Vfls: Amounts | None = None, *, P: ArrayLike | None = None, Vf_TP: VfTP | None = None,
        method: str | None = None, salts: GivenSalts | None = None,
    ) -> Intervals:  # fmt: skip
        """The numbers of `explain` on arrays. It does not warn.

        Args:
            prop: The name of a property of the liquid, such as "viscosity".
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Examples:
            >>> SolventMixture(["methanol", "water"]).intervals("viscosity", [300.0, 420.0], ws=[0.4, 0.6]).in_range
            array([ True, False])
        """
        states = checked_states(len(self.CASs), T, P, *inputs.one_scale(zs, ws, Vfls), Vf_TP, salts)
        return assess_states(self._model, property_named(prop, PROPERTIES), method or SOLVMIX, states)

    def fractions(
        self, T: float, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: float | None = None, Vf_TP: VfTP | None = None,
    ) -> Composition:  # fmt: skip
        """One composition on all three scales.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.

        Examples:
            >>> round(SolventMixture(["methanol", "water"]).fractions(293.15, Vfls=[50, 50]).ws[0], 3)
            0.442
        """
        state, moles = self._one_state(T, zs, ws, Vfls, P, Vf_TP)
        volumes = [float(volume) for volume in state.molar_volumes(self._liquids)]
        return Composition(moles, weighted_fractions(moles, self.MWs), weighted_fractions(moles, volumes))

    def composition(
        self, T: float, *, P: float | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        **measured: float,
    ) -> list[Composition]:  # fmt: skip
        """Every composition of a binary that has a measured value.

        Args:
            T: Temperature, K.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) for the volume fractions of the result, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            **measured: One property in SI units, such as `density=934.5` or `refractive_index=1.36`.

        Returns:
            The solutions, in order of the first component's fraction. A pure liquid is one if the value lies just
            beyond its own, within its 95 % interval.

        Raises:
            ValueError: If no composition has the value. The message gives the possible range.

        Examples:
            >>> [round(c.ws[0], 2) for c in SolventMixture(["methanol", "water"]).composition(293.15, density=934.5)]
            [0.4]
        """
        if len(self.CASs) != 2:
            raise ValueError(f"one value fixes the composition of two components, but there are {len(self.CASs)}")
        named = [prop for prop in INVERTIBLE if prop.name in measured]
        if not len(measured) == len(named) == 1:
            raise ValueError(f"give exactly one of {', '.join(f'{prop.name}=' for prop in INVERTIBLE)}")
        prop = named[0]
        goal = inputs.positive(prop.name, measured[prop.name], "SI units")
        state, _ = self._one_state(T, [1, 1], None, None, P, None)
        if type(goal) is not float:
            raise ValueError(f"composition takes one {prop.name} at a time")
        roots = BinaryLookUp(self._model, prop, float(state.T), float(state.P), method or SOLVMIX).solutions(goal)
        for x in roots:  # for its range warning
            if isinstance(prop, Property):
                self._value(prop, T, [x, 1.0 - x], None, None, P, None, method)
            else:
                self.freezing_point([x, 1.0 - x])
        return [self.fractions(T, [x, 1.0 - x], P=P, Vf_TP=Vf_TP) for x in roots]

    def _one_state(
        self,
        T: float,
        zs: Amounts | None,
        ws: Amounts | None,
        Vfls: Amounts | None,
        P: float | None,
        Vf_TP: VfTP | None,
    ) -> tuple[States, list[float]]:
        """One checked state and its mole fractions, or a `ValueError` for arrays."""
        state = checked_states(len(self.CASs), T, P, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        if any(isinstance(column, np.ndarray) for column in (state.T, state.P, *state.amounts)):
            raise ValueError("this takes one temperature, pressure and composition, not arrays")
        return state, [float(z) for z in state.mole_fractions(self._liquids)]


def _revive(CASs: list[str], rule: str, entries: str, sections: Sequence[str] = FIRST_SECTIONS) -> SolventMixture:
    """Make a pickled `SolventMixture` again. `sections` are the properties that the release which stored it had."""
    return SolventMixture(
        CASs, rule, library=library_from_text(entries, [name for name in SECTIONS if name not in sections])
    )
