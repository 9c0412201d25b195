"""A thermosteam `Mixture` whose liquid is the model's. Gases and solids stay with the mixture that it wraps."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, TypeAlias

import thermosteam as tmo
from fluids.constants import R
from thermosteam.base import SparseVector

from ...equations.conditions import P_AMBIENT, T_REFERENCE
from ...equations.elementwise import Evaluator, weighted_sum
from ...equations.quadrature import integral
from ...errors import UnknownComponentError
from ...model.model import Model
from ...properties import (
    DENSITY,
    HEAT_CAPACITY,
    PERMITTIVITY,
    SURFACE_TENSION,
    THERMAL_CONDUCTIVITY,
    VISCOSITY,
    Property,
)
from ...properties.in_thermo import ThermoObject
from .settings import Settings, is_dissolved, is_solvent

Moles: TypeAlias = ThermoObject
"""A `SparseVector` or a sequence, with an amount for each chemical."""
LIQUID_PHASES = ("l", "L")
PURE_MODELS = {
    DENSITY: "V",
    VISCOSITY: "mu",
    THERMAL_CONDUCTIVITY: "kappa",
    HEAT_CAPACITY: "Cn",
    SURFACE_TENSION: "sigma",
    PERMITTIVITY: "epsilon",
}
"""thermosteam's name for each property."""


def _has_own_method(chemical: ThermoObject, prop: Property) -> bool:
    """Whether the user has given a chemical a value of this property, or the model of another chemical."""
    handle = getattr(chemical, PURE_MODELS[prop])
    pure = getattr(handle, "l", handle)
    return pure.method == "USER_METHOD" or pure.CASRN not in (chemical.CAS, "", None)


class Modelled(NamedTuple):
    """The part of a liquid that the model answers for."""

    model: Model
    fractions: dict[int, float]
    """The mole fractions within this part, by the chemicals' places."""
    amount: float
    function: Evaluator
    prop: Property

    def value(self, T: float, P: float = P_AMBIENT) -> float:
        """The property of this part, in thermosteam's unit."""
        MW = weighted_sum(list(self.fractions.values()), self.model.blend.MWs)
        return self.prop.thermo_unit.to_thermo(float(self.function(float(T), float(P))), MW)


class SolvmixMixture(tmo.Mixture):
    """thermosteam's mixture with the model's liquid.

    Chemicals that the model does not answer for join in by their mole fraction, with thermosteam's values.
    """

    def __init__(self, stock: ThermoObject, chemicals: Iterable[ThermoObject], settings: Settings) -> None:
        chemicals = tuple(chemicals)
        self.__dict__.update(
            stock=stock,
            settings=settings,
            _chemicals=chemicals,
            _dissolved={i for i, chemical in enumerate(chemicals) if is_dissolved(chemical)},
            _solvents={i for i, chemical in enumerate(chemicals) if is_solvent(chemical)},
            # An equation of state's energies belong to its fugacities.
            _heats=not hasattr(stock, "eos_args"),
        )

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.stock, self._chemicals, self.settings)

    def __getattr__(self, name: str) -> ThermoObject:
        return getattr(self.stock, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self.stock, name, value)

    def from_chemicals(self, chemicals: ThermoObject, *args: object) -> "SolvmixMixture":
        needs_gamma = isinstance(self.stock, tmo.mixture.GibbsExcessMixture) and not args
        stock = self.stock.from_chemicals(chemicals, *((self.stock.Gamma,) if needs_gamma else args))
        return SolvmixMixture(stock, chemicals, self.settings)

    def _vector(self, amounts: dict[int, float]) -> Moles:
        return SparseVector(amounts, size=len(self._chemicals))

    def modelled(self, prop: Property, amounts: dict[int, float], T: float) -> Modelled | None:
        """The part of a liquid that the model has a property of; None if that holds no solvent."""
        chemicals = self._chemicals
        places = sorted(
            i
            for i, n in amounts.items()
            if n > 0.0 and i in self._dissolved and not _has_own_method(chemicals[i], prop)
        )
        while self._solvents.intersection(places):
            model = self.settings.model(tuple(chemicals[i].CAS for i in places))
            amount = sum(amounts[i] for i in places)
            fractions = {i: float(amounts[i] / amount) for i in places}
            try:
                function = model.evaluator(prop, list(fractions.values()))
                function(float(T), P_AMBIENT)
                return Modelled(model, fractions, amount, function, prop)
            except UnknownComponentError as error:
                if error.CAS not in model.blend.CASs:
                    raise
                del places[model.blend.CASs.index(error.CAS)]
        return None

    def _mixed(self, prop: Property, stock: Callable[..., float], mol: Moles, T: float, P: float | None) -> float:
        """A liquid's property times its amount, as thermosteam has it: the modelled part's plus the rest's."""
        amounts = _amounts(mol)
        part = self.modelled(prop, amounts, T)
        if part is None:
            return stock(mol, T, P)
        value = part.amount * part.value(T, P or P_AMBIENT)
        rest = {i: n for i, n in amounts.items() if n > 0.0 and i not in part.fractions}
        if not rest:
            return value
        total = sum(rest.values())
        return value + total * stock(self._vector({i: n / total for i, n in rest.items()}), T, P)

    def _of_phase(self, prop: Property, phase: str, mol: Moles, T: float, P: float) -> float:
        stock = partial(getattr(self.stock, PURE_MODELS[prop]), phase)
        return self._mixed(prop, stock, mol, T, P) if phase in LIQUID_PHASES else stock(mol, T, P)

    def V(self, phase: str, mol: Moles, T: float, P: float) -> float:
        return self._of_phase(DENSITY, phase, mol, T, P)

    def mu(self, phase: str, mol: Moles, T: float, P: float) -> float:
        return self._of_phase(VISCOSITY, phase, mol, T, P)

    def kappa(self, phase: str, mol: Moles, T: float, P: float) -> float:
        return self._of_phase(THERMAL_CONDUCTIVITY, phase, mol, T, P)

    def sigma(self, mol: Moles, T: float, P: float | None = None) -> float:
        return self._mixed(SURFACE_TENSION, self.stock.sigma, mol, T, P)

    def epsilon(self, mol: Moles, T: float, P: float | None = None) -> float:
        return self._mixed(PERMITTIVITY, self.stock.epsilon, mol, T, P)

    def _caloric(
        self, name: str, ours: Callable[[Modelled, float], float], phase: str, mol: Moles, T: float, P: float | None
    ) -> float:
        """thermosteam's Cn, H or S of a phase, with the modelled part's at one atmosphere exchanged for `ours`."""
        stock = partial(getattr(self.stock, name), phase)
        part = self.modelled(HEAT_CAPACITY, _amounts(mol), T) if self._heats and phase in LIQUID_PHASES else None
        if part is None:
            return stock(mol, T, P)
        return stock(mol, T, P) + part.amount * (ours(part, T) - stock(self._vector(part.fractions), T, P_AMBIENT))

    def _unmixed(self, name: str, part: Modelled) -> float:
        """Σ x_i of thermosteam's H or S of each pure liquid at 298.15 K, where its references are kept."""
        stock = getattr(self.stock, name)
        return sum(x * stock("l", self._vector({i: 1.0}), T_REFERENCE, P_AMBIENT) for i, x in part.fractions.items())

    def _excesses(self, part: Modelled) -> tuple[float, float]:
        """The enthalpy and the Gibbs energy of the solvents' mixing at 298.15 K, J/mol."""
        xs = [x * (i in self._solvents) for i, x in part.fractions.items()]
        solution = part.model.solution
        amount = sum(xs)
        xs = [x / amount for x in xs]
        H = solution.HE(T_REFERENCE, xs)
        G = solution.GE(T_REFERENCE, xs)
        return amount * float(H), amount * float(G)

    def _enthalpy(self, part: Modelled, T: float) -> float:
        """H = Σ x_i H_i + Hᴱ, both at 298.15 K, + ∫ Cp dT from there, in J/mol."""
        return self._unmixed("H", part) + self._excesses(part)[0] + integral(part.value, T_REFERENCE, T)

    def _entropy(self, part: Modelled, T: float) -> float:
        """S = Σ x_i S_i − R Σ x_i ln x_i + (Hᴱ − Gᴱ)/T, all at 298.15 K, + ∫ Cp/T dT from there, in J/(mol·K)."""
        H, G = self._excesses(part)
        mixing = (H - G) / T_REFERENCE - R * sum(x * math.log(x) for x in part.fractions.values())
        return self._unmixed("S", part) + mixing + integral(lambda t: part.value(t) / t, T_REFERENCE, T)

    def Cn(self, phase: str, mol: Moles, T: float, P: float | None = P_AMBIENT) -> float:
        return self._caloric("Cn", Modelled.value, phase, mol, T, P)

    def H(self, phase: str, mol: Moles, T: float, P: float) -> float:
        return self._caloric("H", self._enthalpy, phase, mol, T, P)

    def S(self, phase: str, mol: Moles, T: float, P: float) -> float:
        return self._caloric("S", self._entropy, phase, mol, T, P)


def _amounts(mol: Moles) -> dict[int, float]:
    return dict((mol if isinstance(mol, SparseVector) else SparseVector(mol)).dct)
