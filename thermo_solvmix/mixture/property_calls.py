"""The part of `SolventMixture` that gives one property at any number of states."""

import math

from numpy.typing import ArrayLike

from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Values
from ..errors import RangeWarning
from ..model.model import Model
from ..packs.entries import SOLVMIX
from ..properties import (
    DENSITY,
    EXCESS_VOLUME,
    HEAT_CAPACITY,
    PERMITTIVITY,
    REFRACTIVE_INDEX,
    SURFACE_TENSION,
    THERMAL_CONDUCTIVITY,
    VISCOSITY,
    Property,
)
from ..uncertainty.pressure import MAX_PRESSURE
from . import inputs
from .evaluation import RecentCompositions, evaluate_states, warn
from .inputs import Amounts, GivenSalts, VfTP
from .states import checked_states


class PropertyCalls:
    """The methods of `SolventMixture` for the properties of one liquid."""

    CASs: list[str]
    _model: Model
    _recent: RecentCompositions

    def density(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Density.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            kg/m³. Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["methanol", "water"]).density(293.15, ws=[0.4, 0.6]))
            935
        """
        return self._value(DENSITY, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def viscosity(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Dynamic viscosity.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            Pa·s. Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(1e3 * SolventMixture(["glycerol", "water"]).viscosity(293.15, ws=[0.5, 0.5]))
            6
        """
        return self._value(VISCOSITY, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def permittivity(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Static relative permittivity.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts or single ions, in mol per kg of solvent.

        Returns:
            A pure number. Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["water"]).permittivity(298.15, [1], salts={"NaCl": 1.0}), 1)
            66.4
        """
        return self._value(PERMITTIVITY, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def refractive_index(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Refractive index at the sodium D line, against air.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            A pure number. Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["ethanol", "water"]).refractive_index(293.15, ws=[0.4, 0.6]), 3)
            1.358
        """
        return self._value(REFRACTIVE_INDEX, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def surface_tension(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Surface tension against air or the vapour.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            N/m. Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(1e3 * SolventMixture(["ethanol", "water"]).surface_tension(298.15, ws=[0.5, 0.5]))
            28
        """
        return self._value(SURFACE_TENSION, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def heat_capacity(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Isobaric specific heat capacity.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            J/(kg·K). Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["propylene glycol", "water"]).heat_capacity(293.15, ws=[0.4, 0.6]), -2)
            3700.0
        """
        return self._value(HEAT_CAPACITY, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def thermal_conductivity(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """Thermal conductivity.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.
            salts: Salts, single ions or solids, in mol per kg of solvent.

        Returns:
            W/(m·K). Outside the measured range, which `explain` gives, it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(SolventMixture(["propylene glycol", "water"]).thermal_conductivity(293.15, ws=[0.4, 0.6]), 2)
            0.4
        """
        return self._value(THERMAL_CONDUCTIVITY, T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def excess_volume(
        self, T: ArrayLike, zs: Amounts | None = None, ws: Amounts | None = None, Vfls: Amounts | None = None, *,
        P: ArrayLike | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> Values:  # fmt: skip
        """Excess molar volume.

        Args:
            T: Temperature, K.
            zs: Mole fractions. Give one of `zs`, `ws` and `Vfls`.
            ws: Mass fractions.
            Vfls: Fractions of the pure liquids' volumes before mixing.
            P: Pressure, Pa; one atmosphere if left out.
            Vf_TP: The (T, P) at which `Vfls` were measured out, if not `T` and `P`.
            method: The name of a paper's equation, in place of the default model.

        Returns:
            m³/mol. Outside the range of the measured densities it warns.

        Examples:
            >>> from thermo_solvmix import SolventMixture
            >>> round(1e6 * SolventMixture(["methanol", "water"]).excess_volume(298.15, [0.5, 0.5]), 1)
            -1.0
        """
        return self._value(EXCESS_VOLUME, T, zs, ws, Vfls, P, Vf_TP, method)

    def _value(
        self, prop: Property, T: ArrayLike, zs: Amounts | None, ws: Amounts | None, Vfls: Amounts | None,
        P: ArrayLike | None, Vf_TP: VfTP | None, method: str | None, salts: GivenSalts | None = None,
    ) -> Values:  # fmt: skip
        """A property at the states that a user gave, with a warning for those that are out of range."""
        scale, given = inputs.one_scale(zs, ws, Vfls)
        pressure = P_AMBIENT if P is None else P
        # One plain state skips the checks and the chunks, which would take ten times as long as the value.
        if isinstance(T, float) and type(pressure) is float and 0.0 < T < math.inf and 0.0 < pressure <= MAX_PRESSURE:
            prepared = None if scale == "Vfls" else self._recent.get(prop, scale, given, method, salts)
            if prepared is not None:
                value = prepared.evaluate(float(T), pressure)
                validity = prepared.validity
                if validity.at_any_temperature or not validity.low <= T <= validity.high:
                    warn(
                        prop.label,
                        {remark.text: RangeWarning for remark in validity.outside(T, pressure)},
                        stacklevel=3,
                    )
                return value
        states = checked_states(len(self.CASs), T, P, scale, given, Vf_TP, salts)
        value, remarks = evaluate_states(self._model, prop, method or SOLVMIX, states)
        warn(prop.label, remarks, stacklevel=3)
        return value
