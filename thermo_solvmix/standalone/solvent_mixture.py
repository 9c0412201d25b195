"""The model on its own, for floats and arrays."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..compounds.names import compound
from ..confidence.budget import explain_state
from ..confidence.coverage import MAX_PRESSURE, Coverage
from ..confidence.explanation import Explanation
from ..equations.electrolytes import DebyeHuckel, debye_huckel_A, debye_huckel_a0B
from ..equations.elementwise import Values, is_present, weighted_fractions
from ..errors import FallbackWarning, RangeWarning
from ..liquids.liquid import tabulated_liquid
from ..model.blend import Blend, Evaluator
from ..model.methods import Model
from ..model.salts import Molalities, ion_molalities, salt_remarks
from ..model.selection import DEFAULT_RULE, Options, select_terms
from ..model.stored import freeze, thaw
from ..packs.entries import P_AMBIENT, PROPERTIES, SOLVMIX, UNITS, WATER
from ..packs.library import Library, current_library
from . import inputs
from .inverse import Composition, solve_binary

CHUNK = 12288
"""Points evaluated at a time: the intermediate arrays stay in the processor's cache, and memory stays bounded."""

Salts = Mapping[str, Values]
VfTP = tuple[float | None, float | None]


class SolventMixture:
    """Properties of a liquid mixture, in SI units. It needs no `register()`, and threads can share it.

    Every property takes `T`, an optional `P`, and one of `zs` (mole), `ws` (mass) or `Vfls` (volume fractions before
    mixing, at `Vf_TP` if that is given). Fractions are normalised. Arrays broadcast, with the component as the last
    axis of a composition. `method` chooses a paper's equation in place of the default model.

    `rule` is "radojkovic", "kohler" or "jacob-fitzner". With `predict=False`, unmeasured pairs mix ideally.

    >>> mix = SolventMixture(["methanol", "water"])
    >>> round(mix.density(T=293.15, ws=[0.4, 0.6]))
    935
    """

    def __init__(
        self, IDs: Sequence[str], rule: str = DEFAULT_RULE, predict: bool = True, library: Library | None = None
    ) -> None:
        if isinstance(IDs, str) or not hasattr(IDs, "__len__") or not len(IDs):
            raise ValueError(f'give the components as a list, such as ["methanol", "water"]; got {IDs!r}')
        compounds = [compound(ID) for ID in IDs]
        self.CASs, self.names = [c.CAS for c in compounds], [c.name for c in compounds]
        self.MWs = [c.MW for c in compounds]
        for i, CAS in enumerate(self.CASs):
            if CAS in self.CASs[:i]:
                raise ValueError(f"{self.names[i]} is listed twice")
        self.options = Options(rule, predict)
        self._library = library = library or current_library()
        liquids = [tabulated_liquid(CAS, tuple(library.curve(prop, CAS) for prop in PROPERTIES)) for CAS in self.CASs]
        blend = Blend(liquids, lambda prop: select_terms(library, prop, self.CASs, predict), rule)
        self._model = Model(blend, library.equations)
        self._ones = [1.0] * len(liquids)
        self._recent: dict[str, tuple[Any, Evaluator, Coverage]] = {}

    def __repr__(self) -> str:
        return f"SolventMixture({self.names}, rule={self.options.rule!r}, predict={self.options.predict})"

    def __reduce__(self) -> tuple[Any, ...]:
        # The entries travel along, since the receiving process may not have loaded the same packs.
        return _revive, (self.CASs, self.options.rule, freeze(self._library, self.CASs, PROPERTIES, self.options))

    def density(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> Values:  # fmt: skip
        """Density, kg/m³."""
        return self._value("density", T, zs, ws, Vfls, P, Vf_TP, method)

    def viscosity(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> Values:  # fmt: skip
        """Dynamic viscosity, Pa·s."""
        return self._value("viscosity", T, zs, ws, Vfls, P, Vf_TP, method)

    def permittivity(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None, salts: Salts | None = None,
    ) -> Values:  # fmt: skip
        """Static relative permittivity. `salts` maps salts or single ions to mol per kg of solvent."""
        return self._value("permittivity", T, zs, ws, Vfls, P, Vf_TP, method, salts)

    def refractive_index(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> Values:  # fmt: skip
        """Refractive index at the sodium D line."""
        return self._value("refractive_index", T, zs, ws, Vfls, P, Vf_TP, method)

    def excess_volume(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> Values:  # fmt: skip
        """Excess molar volume, m³/mol."""
        return self._value("excess_volume", T, zs, ws, Vfls, P, Vf_TP, method)

    def debye_huckel(
        self, T: Values, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: Values = None, Vf_TP: VfTP | None = None, method: str | None = None,
    ) -> DebyeHuckel:  # fmt: skip
        """The Debye–Hückel constants of the salt-free solvent. `method` applies to whichever property it has."""
        values, water = [], SolventMixture([WATER], library=self._library)
        offered = {
            prop: {e.method for e in self._library.equations if e.prop == prop} for prop in ("density", "permittivity")
        }
        for prop, methods in offered.items():
            chosen = method if method in methods or not any(method in other for other in offered.values()) else None
            values.append(self._value(prop, T, zs, ws, Vfls, P, Vf_TP, chosen))
            with_water = (
                chosen if any(e.method == chosen and e.covers([WATER]) for e in self._library.equations) else None
            )
            values.append(water._points(prop, T, "zs", [1.0], P, None, with_water or SOLVMIX, {})[0])
        density, water_density, permittivity, water_permittivity = values
        A = debye_huckel_A(inputs.positive("temperature", T, "K"), density, permittivity)
        return DebyeHuckel(A, debye_huckel_a0B(density, permittivity, water_density, water_permittivity))

    def explain(
        self, prop: str, T: float, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: float | None = None, Vf_TP: VfTP | None = None, method: str | None = None, salts: Salts | None = None,
    ) -> Explanation:  # fmt: skip
        """One value with its 95 % interval, its basis and its sources."""
        T, P, fractions = self._one_state(T, zs, ws, Vfls, P, Vf_TP)
        ions = {} if salts is None else ion_molalities(salts)
        if ions and (prop != "permittivity" or not all(type(amount) is float for amount in ions.values())):
            raise ValueError("salts= takes one molality a salt here, and applies to the permittivity alone")
        if prop in PROPERTIES:
            self._check_salts(prop, fractions)
        return explain_state(self._model, prop, T, P, fractions, method or SOLVMIX, ions)

    def fractions(
        self, T: float, zs: Any = None, ws: Any = None, Vfls: Any = None, *,
        P: float | None = None, Vf_TP: VfTP | None = None,
    ) -> Composition:  # fmt: skip
        """One composition on all three scales."""
        T, P, moles = self._one_state(T, zs, ws, Vfls, P, Vf_TP)
        volumes = self._per_mole("Vfls", moles, T, P, Vf_TP)
        return Composition(moles, weighted_fractions(moles, self.MWs), weighted_fractions(moles, volumes))

    def composition(
        self, T: float, *, P: float | None = None, Vf_TP: VfTP | None = None, method: str | None = None,
        **measured: float,
    ) -> list[Composition]:  # fmt: skip
        """Every composition of a binary that has the given `density=`, `viscosity=`, `refractive_index=` or
        `permittivity=`, in order of the first component. For an impossible value, the error gives the possible range.

        >>> [round(c.ws[0], 2) for c in SolventMixture(["methanol", "water"]).composition(T=293.15, density=934.5)]
        [0.4]
        """
        if len(self.CASs) != 2:
            raise ValueError(f"one value fixes the composition of two components, but there are {len(self.CASs)}")
        if len(measured) != 1 or not set(measured) <= set(PROPERTIES):
            raise ValueError(f"give exactly one of {', '.join(f'{prop}=' for prop in PROPERTIES)}")
        ((prop, given),) = measured.items()
        goal, (T, P, _) = inputs.positive(prop, given, "SI units"), self._one_state(T, [1, 1], None, None, P, None)
        if type(goal) is not float:
            raise ValueError(f"composition takes one {prop} at a time")

        def function(x: Values) -> Values:
            return self._prepare(prop, [x, 1.0 - x], method or SOLVMIX, {})[0](T, P)

        roots = solve_binary(function, goal, prop.replace("_", " "), UNITS[prop])
        for x in roots:  # for its range warning
            self._value(prop, T, [x, 1.0 - x], None, None, P, None, method)
        return [self.fractions(T, [x, 1.0 - x], P=P, Vf_TP=Vf_TP) for x in roots]

    def _one_state(self, T: Any, zs: Any, ws: Any, Vfls: Any, P: Any, Vf_TP: Any) -> tuple[float, float, list[float]]:
        scale, given = inputs.one_scale(zs, ws, Vfls)
        T, P, amounts = self._checked(T, P, scale, given)
        if type(T) is not float or type(P) is not float or amounts.ndim > 1:
            raise ValueError("this takes one temperature, pressure and composition, not arrays")
        columns = amounts.tolist()
        return T, P, inputs.mole_fractions(scale, columns, self._per_mole(scale, columns, T, P, Vf_TP))

    def _checked(self, T: Any, P: Any, scale: str, given: Any) -> tuple[Values, Values, Any]:
        pressure = P_AMBIENT if P is None else inputs.positive("pressure", P, "Pa")
        return inputs.positive("temperature", T, "K"), pressure, inputs.fractions(scale, given, len(self.CASs))

    def _per_mole(self, scale: str, columns: Sequence[Values], T: Values, P: Values, Vf_TP: Any) -> Sequence[Values]:
        if scale != "Vfls":
            return self._ones if scale == "zs" else self.MWs
        if Vf_TP is not None:
            if not isinstance(Vf_TP, (tuple, list)) or len(Vf_TP) != 2 or any(map(np.ndim, Vf_TP)):
                raise ValueError(f"Vf_TP is one (T, P), either of which may be None; got {Vf_TP!r}")
            T = T if Vf_TP[0] is None else inputs.positive("temperature in Vf_TP", Vf_TP[0], "K")
            P = P if Vf_TP[1] is None else inputs.positive("pressure in Vf_TP", Vf_TP[1], "Pa")
        liquids = self._model.blend.liquids
        return [liquid.function("density")(T, P) if is_present(c) else 1.0 for c, liquid in zip(columns, liquids)]

    def _check_salts(self, prop: str, zs: Sequence[Values]) -> None:
        if prop != "permittivity" and self._model.salt_components and not self._model.blend.is_brine(prop, zs):
            self._model.refuse_salts(prop, zs)

    def _prepare(self, prop: str, zs: Sequence[Values], method: str, ions: Molalities) -> tuple[Evaluator, Coverage]:
        self._check_salts(prop, zs)
        solvents = self._model.split_ions(zs, None)[0] if prop == "permittivity" else zs
        return self._model.evaluator(prop, zs, method, ions), Coverage(self._model, prop, solvents, method)

    def _value(
        self, prop: str, T: Any, zs: Any, ws: Any, Vfls: Any, P: Any, Vf_TP: Any, method: Any, salts: Any = None
    ) -> Values:
        scale, given = inputs.one_scale(zs, ws, Vfls)
        is_plain = isinstance(T, float) and 0.0 < T < math.inf and salts is None and Vfls is None
        is_plain = is_plain and (P is None or (type(P) is float and 0.0 < P <= MAX_PRESSURE))
        if is_plain and (recent := self._plain(prop, scale, given, method)):
            T, P, (_, evaluate, coverage) = float(T), P or P_AMBIENT, recent
            value = evaluate(T, P)
            if coverage.low <= T <= coverage.high and not coverage.standing:
                return value
            remarks = dict.fromkeys(coverage.remarks(T, P), RangeWarning)
        else:
            ions = {} if salts is None else ion_molalities(salts)
            value, remarks = self._points(prop, T, scale, given, P, Vf_TP, method or SOLVMIX, ions)
        for category in dict.fromkeys(remarks.values()):
            reasons = "; ".join(remark for remark, kind in remarks.items() if kind is category)
            warnings.warn(f"{prop.replace('_', ' ')} outside the measured range: {reasons}", category, stacklevel=3)
        return value

    def _plain(self, prop: str, scale: str, given: Any, method: Any) -> tuple[Any, Evaluator, Coverage] | None:
        """The short way for one list of fractions, which is remembered from call to call; None if it does not apply."""
        if type(given) is not list and type(given) is not tuple:
            return None
        key, recent = (scale, method, *given), self._recent.get(prop)
        try:
            if recent is not None and type(key[-1]) in (float, int) and recent[0] == key:
                return recent
        except ValueError:  # arrays in the list
            return None
        are_plain = all(isinstance(fraction, (float, int)) and 0.0 <= fraction < math.inf for fraction in given)
        if not are_plain or len(given) != len(self.CASs) or self._model.salt_components:
            return None
        zs = inputs.mole_fractions(scale, [float(f) for f in given], self._ones if scale == "zs" else self.MWs)
        self._recent[prop] = recent = (key, *self._prepare(prop, zs, method or SOLVMIX, {}))
        return recent

    def _points(
        self, prop: str, T: Any, scale: str, given: Any, P: Any, Vf_TP: Any, method: str, ions: Molalities
    ) -> tuple[Values, dict[str, type[RangeWarning]]]:
        """Any number of points, chunk by chunk, and what there is to warn about."""
        T, P, amounts = self._checked(T, P, scale, given)
        columns = amounts.tolist() if amounts.ndim == 1 else list(np.moveaxis(amounts, -1, 0))
        remarks: dict[str, type[RangeWarning]] = {}

        is_fixed = amounts.ndim == 1 and scale != "Vfls" and all(type(amount) is float for amount in ions.values())
        prepared: list[tuple[list[Values], Evaluator, Coverage]] = []

        def evaluate(T: Values, P: Values, *rest: Values) -> Values:
            columns, amounts = rest[: len(self.CASs)], dict(zip(ions, rest[len(self.CASs) :]))
            if not (is_fixed and prepared):
                zs = inputs.mole_fractions(scale, columns, self._per_mole(scale, columns, T, P, Vf_TP))
                if any(type(z) is not float for z in zs):
                    zs = list(np.broadcast_arrays(*zs))
                prepared[:] = [(zs, *self._prepare(prop, zs, method, amounts))]
            zs, evaluator, coverage = prepared[0]
            value = evaluator(T, P)
            remarks.update(dict.fromkeys(coverage.remarks(T, P), RangeWarning))
            if prop == "permittivity":
                solvents, amounts = self._model.split_ions(zs, amounts)
                found = salt_remarks(amounts, self._model.blend.present(solvents), T)
                remarks.update(
                    {**dict.fromkeys(found.beyond, RangeWarning), **dict.fromkeys(found.borrowed, FallbackWarning)}
                )
            return value

        return _in_chunks(evaluate, [T, P, *columns, *ions.values()]), remarks


def _in_chunks(function: Callable[..., Values], arguments: list[Values]) -> Values:
    """Call a function on flat pieces of its broadcast array arguments; floats stay floats."""
    places = [k for k, argument in enumerate(arguments) if type(argument) is not float]
    if not places:
        return float(function(*arguments))
    shapes = [arguments[k].shape for k in places]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        found = " and ".join(map(str, dict.fromkeys(shapes)))
        raise ValueError(f"the lengths of T, P, compositions and salts do not match: {found}") from None
    result, views = np.empty(shape), [np.broadcast_to(arguments[k], shape) for k in places]
    flat, pieces = result.reshape(-1), list(arguments)
    for start in range(0, flat.size, CHUNK):
        for k, view in zip(places, views):
            pieces[k] = (view if view.ndim == 1 else view.flat)[start : start + CHUNK]
        flat[start : start + CHUNK] = function(*pieces)
    return result


def _revive(CASs: list[str], rule: str, entries: str) -> SolventMixture:
    return SolventMixture(CASs, rule, library=thaw(entries))
