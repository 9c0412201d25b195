"""The part of a liquid whose enthalpy follows the mixture's heat capacity."""

from collections.abc import Sequence

from ...equations.conditions import P_AMBIENT, T_REFERENCE
from ...equations.elementwise import weighted_fractions
from ...equations.quadrature import integral
from ...packs.entries import SOLVMIX
from ...properties import HEAT_CAPACITY
from ...properties.in_thermo import ThermoObject
from ..pure_properties import active_curve


class GasFreeLiquid:
    """The components of a liquid that `is_counted` marks: all but dissolved gases, and those without data."""

    def __init__(self, mixer: ThermoObject, zs: Sequence[float], is_counted: Sequence[bool]) -> None:
        """`mixer` is thermo's mixture object for the heat capacity."""
        kept = [float(z) if counts else 0.0 for z, counts in zip(zs, is_counted)]
        self.mixer = mixer
        self.amount = sum(kept)
        self.zs = [z / self.amount for z in kept] if self.amount else kept

    def heat_capacity(self, T: float) -> float:
        """These components' heat capacity in a mole of the whole liquid, J/(mol·K)."""
        mixer = self.mixer
        if not self.amount:
            return 0.0
        if mixer.own_method() == SOLVMIX or SOLVMIX not in mixer.all_methods:  # thermo's own would ask the gases too
            return self.amount * mixer.model_value(T, P_AMBIENT, self.zs, SOLVMIX)
        ws = weighted_fractions(self.zs, mixer.MWs)
        return self.amount * mixer.calculate(T, P_AMBIENT, self.zs, ws, mixer.method)

    def heat(self, T: float) -> float:
        """The heat that takes these components, in a mole of the whole liquid, from 298.15 K to `T`, J/mol."""
        return integral(self.heat_capacity, T_REFERENCE, T)


def has_heat_capacity(pure: ThermoObject, Tb: float | None) -> bool:
    """Whether a pure liquid's heat capacity object has a usable method: a pack's curve, or a sane one of thermo's."""
    assert HEAT_CAPACITY.thermo_pure is not None
    if pure.method is None:
        return False
    return active_curve(pure) is not None or not HEAT_CAPACITY.thermo_pure.is_absurd(pure, Tb)
