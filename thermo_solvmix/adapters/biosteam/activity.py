"""The model's activity coefficients as a `Gamma` class."""

import copyreg
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from thermosteam.equilibrium import ActivityCoefficients

from ...equations.conditions import P_AMBIENT
from ...equations.elementwise import Array
from ...properties.in_thermo import ThermoObject
from .settings import Settings, is_solvent

STEP = 0.02
"""The step of the central differences in the temperature, K."""


class _Configured(type):
    """The type of the activity classes. thermosteam keeps a class and no instance, so the settings live in that."""

    stock: ThermoObject
    settings: Settings


class SolvmixActivityCoefficients(ActivityCoefficients, metaclass=_Configured):
    """The model's NRTL among the solvents. What any other chemical does is left to the class that it replaces."""

    P_dependent = False
    args = ()  # which tells thermosteam's solvers that `f` is not compiled

    def __init__(self, chemicals: Iterable[ThermoObject]) -> None:
        cls = type(self)
        chemicals = tuple(chemicals)
        self._chemicals = chemicals
        self._places = [i for i, chemical in enumerate(chemicals) if is_solvent(chemical)]
        solvents = [chemicals[i] for i in self._places]
        self._solution = cls.settings.model(tuple(chemical.CAS for chemical in solvents)).solution
        self._stock = None if len(solvents) == len(chemicals) else (cls.stock(chemicals), cls.stock(solvents))
        """thermosteam's own model of all chemicals, and that of the solvents alone, unless those are all."""

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._chemicals,)

    def _among_solvents(self, x: Array, T: float) -> Array:
        return np.exp(np.array(self._solution.at(float(T)).ln_gammas(x.tolist())))

    def f(self, x: ArrayLike, T: float, P: float = P_AMBIENT) -> Array:
        """The activity coefficients: thermosteam's, with the part among the solvents exchanged for ours."""
        x = np.asarray(x, float)
        solvents = x[self._places]
        gammas = np.ones(len(x)) if self._stock is None else np.array(self._stock[0](x, T))
        amount = solvents.sum()
        if len(solvents) > 1 and amount > 0.0:
            # Exchanging the solvents' own excess Gibbs energy keeps the whole consistent.
            replaced = 1.0 if self._stock is None else self._stock[1](solvents / amount, T)
            gammas[self._places] *= self._among_solvents(solvents / amount, T) / replaced
        return gammas

    __call__ = f

    def f_der_T(self, x: ArrayLike, T: float, P: float = P_AMBIENT) -> Array:
        return (self.f(x, T + STEP) - self.f(x, T - STEP)) / (2.0 * STEP)

    def f_der2_T(self, x: ArrayLike, T: float, P: float = P_AMBIENT) -> Array:
        return (self.f(x, T + STEP) - 2.0 * self.f(x, T) + self.f(x, T - STEP)) / STEP**2

    def f_der_P(self, x: ArrayLike, T: float, P: float = P_AMBIENT) -> Array:
        return np.zeros(len(self._chemicals))


@cache
def activity_class(stock: type, settings: Settings) -> _Configured:
    """The `Gamma` class that has these settings, in place of thermosteam's class `stock`."""
    base = SolvmixActivityCoefficients
    return _Configured(base.__name__, (base,), {"stock": stock, "settings": settings, "__module__": __name__})


copyreg.pickle(_Configured, lambda cls: (activity_class, (cls.stock, cls.settings)))
