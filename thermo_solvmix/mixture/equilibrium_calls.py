"""The part of `SolventMixture` that concerns phase equilibrium."""

import numpy as np
from numpy.typing import ArrayLike

from ..compounds.volatility import is_gas, is_involatile
from ..equations.conditions import T_REFERENCE
from ..equations.elementwise import Array, Number, Values
from ..equilibrium.azeotropes import Azeotrope, find_azeotropes
from ..errors import RangeWarning
from ..model.model import Model
from ..properties import FREEZING_POINT
from ..uncertainty.freezing import freezing_doubts
from . import boiling, inputs
from .evaluation import Remarks, warn
from .inputs import Amounts, VfTP
from .states import checked_states


def _warned(what: str, value: Number, remarks: Remarks) -> Number:
    """A value, after a warning for the remarks on it, which points at the user's own line."""
    warn(what, remarks, stacklevel=3)
    return value


class EquilibriumCalls:
    """The methods of `SolventMixture` for boiling, heats of mixing and freezing."""

    CASs: list[str]
    MWs: list[float]
    _model: Model

    def bubble_pressure(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The mixture's vapour pressure; over both liquids, where two form.

        Args:
            T: Temperature, K; the model holds from 250 to 500.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T`.

        Returns:
            Pa.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> round(mix.bubble_pressure(298.15, [0.1, 0.9]) / 1e3)
            5
        """
        states = checked_states(len(self.CASs), T, None, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned(
            "bubble pressure",
            *boiling.evaluate_equilibria(self._model, boiling.bubble_pressures, states, gives="P"),
        )

    def bubble_temperature(
        self, P: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The temperature at which the liquid starts to boil.

        Args:
            P: Pressure, Pa; the model holds up to a few bar.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not 25 °C.

        Returns:
            K.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> round(mix.bubble_temperature(101325, [0.5, 0.5]))
            353
        """
        states = checked_states(len(self.CASs), T_REFERENCE, P, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned(
            "bubble temperature",
            *boiling.evaluate_equilibria(self._model, boiling.bubble_temperatures, states, gives="T"),
        )

    def dew_pressure(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The pressure at which a vapour of this composition starts to condense.

        Args:
            T: Temperature, K; the model holds from 250 to 500.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T`.

        Returns:
            Pa.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> round(mix.dew_pressure(373.15, [0, 1]) / 1e3)
            101
        """
        states = checked_states(len(self.CASs), T, None, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned(
            "dew pressure",
            *boiling.evaluate_equilibria(self._model, boiling.dew_pressures, states, gives="P"),
        )

    def dew_temperature(
        self, P: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The temperature at which a vapour of this composition starts to condense.

        Args:
            P: Pressure, Pa; the model holds up to a few bar.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not 25 °C.

        Returns:
            K.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> round(mix.dew_temperature(101325, [0.66, 0.34]))
            353
        """
        states = checked_states(len(self.CASs), T_REFERENCE, P, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned(
            "dew temperature",
            *boiling.evaluate_equilibria(self._model, boiling.dew_temperatures, states, gives="T"),
        )

    def excess_enthalpy(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The heat of mixing; of both liquids together, where two form.

        Args:
            T: Temperature, K; the model holds from 250 to 500.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T`.

        Returns:
            J/mol.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> round(mix.excess_enthalpy(298.15, [0.15, 0.85]), -2)
            -700.0
        """
        states = checked_states(len(self.CASs), T, None, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned(
            "excess enthalpy",
            *boiling.evaluate_equilibria(self._model, boiling.excess_enthalpies, states, gives="H"),
        )

    def activity_coefficients(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Array:  # fmt: skip
        """The activity coefficients in one liquid of this composition. A zero fraction is infinite dilution.

        Args:
            T: Temperature, K; the model holds from 250 to 500.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T`.

        Returns:
            One a component, on the last axis. A gas's is its Henry constant over thermo's extrapolated vapour pressure.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> mix = SolventMixture(["ethanol", "water"])
            >>> mix.activity_coefficients(363.15, [1, 0]).round()
            array([1., 3.])
        """
        states = checked_states(len(self.CASs), T, None, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        return _warned("activity coefficients", *boiling.evaluate_activities(self._model, states))

    def freezing_point(
        self, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        Vf_TP: VfTP | None = None,
    ) -> Values:  # fmt: skip
        """The temperature at which the first crystals form, at ambient pressure.

        Args:
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not 25 °C.

        Returns:
            K. It warns beyond the measured compositions, and where a hydrate or a glass may form instead.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["sodium chloride", "water"]).freezing_point(ws=[0.1, 0.9]) - 273.15, 1)
            -6.6
        """
        states = checked_states(len(self.CASs), T_REFERENCE, None, *inputs.one_scale(zs, ws, Vfls), Vf_TP)
        values = np.empty(states.shape())
        remarks = Remarks()
        for place, chunk in states.chunks():
            moles = chunk.mole_fractions(self._model.blend.liquids)
            values.reshape(-1)[place] = self._model.freezing.temperature(moles)
            remarks.update({doubt.text: RangeWarning for doubt in freezing_doubts(self._model.freezing, moles)})
        return _warned(FREEZING_POINT.label, values if values.ndim else float(values), remarks)

    def azeotropes(self, P: float | None = None, *, T: float | None = None) -> list[Azeotrope]:
        """The azeotropes of a binary, in order of the first component's fraction.

        Args:
            P: Pressure, Pa, up to a few bar. One atmosphere if neither this nor `T` is given.
            T: Temperature, K, from 250 to 500.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> [round(a.T - 273.15) for a in SolventMixture(["ethanol", "water"]).azeotropes(P=101325)]
            [78]
        """
        if len(self.CASs) != 2:
            raise ValueError(f"azeotropes are found for two components, but there are {len(self.CASs)}")
        if T is not None and P is not None:
            raise ValueError("give either P or T")
        state = checked_states(2, T_REFERENCE if T is None else T, P, "zs", [1.0, 1.0])
        if state.shape():
            raise ValueError("this takes one pressure or temperature, not arrays")
        if any(map(is_involatile, self.CASs)) or is_gas(self.CASs[0]) != is_gas(self.CASs[1]):
            return []
        if T is None:
            found = find_azeotropes(self._model.solution, self.MWs, T=None, P=float(state.P))
        else:
            found = find_azeotropes(self._model.solution, self.MWs, T=float(state.T), P=None)
        for azeotrope in found:
            remarks = boiling.equilibrium_remarks(self._model, azeotrope.T, azeotrope.P, azeotrope.zs)
            warn("azeotrope", remarks, stacklevel=2)
        return found
