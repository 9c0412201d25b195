"""From the arguments of thermo's `flash` to mole fractions and molar specifications."""

import math
from collections.abc import Mapping, Sequence

from ...equations.elementwise import weighted_fractions, weighted_sum
from ...equilibrium.stability import normalised
from ...errors import MissingDataError
from ...properties.in_thermo import ThermoObject

POSITIONAL = ("T", "P", "VF", "SF", "V", "H", "S", "G", "U", "A", "solution", "hot_start", "retry", "dest")
"""The arguments of thermo's `flash` after `zs`, in their order."""
ENERGIES = ("H", "S", "U", "G", "A")
"""The specifications that can be negative, and that can be given by mass."""
OPTIONS = ("solution", "solution_target", "hot_start", "retry", "dest")
"""The arguments that specify nothing. All but `dest` only steer thermo's own solvers."""


def mole_fractions(zs: Sequence[float] | None, ws: Sequence[float] | None, MWs: Sequence[float]) -> list[float]:
    """A user's mole or mass fractions as mole fractions that sum to 1, or a `ValueError`."""
    if ws is None:
        return _checked_fractions("zs", "mole", [1.0] if zs is None and len(MWs) == 1 else zs, len(MWs))
    if zs is not None:
        raise ValueError("give either zs or ws")
    return weighted_fractions(_checked_fractions("ws", "mass", ws, len(MWs)), [1.0 / MW for MW in MWs])


def _checked_fractions(name: str, scale: str, given: Sequence[float] | None, count: int) -> list[float]:
    fractions = [] if given is None else [float(fraction) for fraction in given]
    if len(fractions) != count or not min(fractions) >= 0.0 or not 0.0 < sum(fractions) < math.inf:
        raise ValueError(f"{name} needs {count} {scale} fractions that are not negative, got {given}")
    return fractions if abs(sum(fractions) - 1.0) < 1e-14 else normalised(fractions)


def _check(name: str, value: float) -> None:
    if name == "VF":
        is_valid = 0.0 <= value <= 1.0
    else:
        is_valid = math.isfinite(value) and (value > 0.0 or name.partition("_")[0] in ENERGIES)
    if not is_valid:
        raise ValueError(f"{name} = {value} is unphysical")


def molar_specifications(
    given: Mapping[str, ThermoObject], zs: list[float], constants: ThermoObject
) -> dict[str, float] | None:
    """The specifications as T, P, VF, V and the molar energies; None if one is of a kind that only thermo knows."""
    specs = {}
    for name, argument in given.items():
        if argument is None or name in OPTIONS:
            continue
        base = name.removesuffix("_mass")
        if name not in ("T", "P", "VF", "V", "rho", "rho_mass", "H_reactive") and base not in ENERGIES:
            return None
        value = float(argument)
        _check(name, value)
        kilograms = 1e-3 * weighted_sum(zs, constants.MWs) if name != base else 1.0
        if base == "rho":
            molar_name = "V"
            value = kilograms / value
        elif name == "H_reactive":
            molar_name = "H"
            value -= _heat_of_formation(zs, constants)
        else:
            molar_name = base
            value *= kilograms
        if molar_name in specs:
            raise ValueError(f"{name} specifies {molar_name} a second time")
        specs[molar_name] = value
    return specs


def _heat_of_formation(zs: list[float], constants: ThermoObject) -> float:
    """The ideal gas's heat of formation at 298.15 K, J/mol."""
    for z, name, heat in zip(zs, constants.names, constants.Hfgs):
        if z and heat is None:
            raise MissingDataError(f"thermo has no heat of formation of {name}, which H_reactive needs")
    return sum(z * heat for z, heat in zip(zs, constants.Hfgs) if z)
