"""The published equations that users can choose by name, in place of the default model."""

from collections.abc import Mapping

from ..compounds.names import name_of
from ..equations.conditions import P_AMBIENT
from ..equations.elementwise import Evaluator, Fractions, Values, extremes, is_present, weighted_sum
from ..errors import MissingDataError
from ..mixing.blend import Blend
from ..packs.entries import SOLVMIX, Equation, Sample
from ..properties import EXCESS_VOLUME, PROPERTIES, Property, property_named


def _equations_for(blend: Blend, prop: Property) -> list[Equation]:
    """The packs' equations for a property. An excess volume can also be taken from an equation for the density."""
    names = (prop.name, prop.excess_of.name) if prop.excess_of else (prop.name,)
    return [equation for name in names for equation in blend.library.equations if equation.prop == name]


def named_methods(blend: Blend, prop: Property) -> set[str]:
    """The methods that cover a blend's components, or at least two of them when the others are absent."""
    CASs = set(blend.CASs)
    return {
        equation.method
        for equation in _equations_for(blend, prop)
        if equation.covers(list(CASs)) or len(CASs.intersection(equation.CASs or ())) > 1
    }


def named_equation(blend: Blend, prop: Property, method: str, zs: Fractions) -> Equation:
    """The equation of that name which covers the components that are present, or a `ValueError` that says why not."""
    present = list(blend.present(zs))
    named = [equation for equation in _equations_for(blend, prop) if equation.method == method]
    suitable = [equation for equation in named if equation.covers(present)]
    if suitable:
        # For a pure liquid several may do; the one for the whole list of components is the mixture's limit.
        return next((equation for equation in suitable if equation.covers(blend.CASs)), suitable[0])
    if named:
        covered = "; ".join(" + ".join(map(name_of, equation.CASs or ())) for equation in named)
        raise ValueError(f"{method} does not cover {' + '.join(map(name_of, present))}; it covers {covered}")
    known = sorted({SOLVMIX, *(equation.method for equation in _equations_for(blend, prop))})
    raise ValueError(f"there is no method {method!r} for {prop.name}; the methods are {', '.join(known)}")


def _as_printed(blend: Blend, equation: Equation, fractions: Mapping[str, Values], T: Values) -> Values:
    """An equation's own value, at mole fractions by CAS number."""
    liquids = dict(zip(blend.CASs, blend.liquids))

    def pure(name: str, CAS: str) -> Values:
        return liquids[CAS].value(property_named(name, PROPERTIES), T)

    return equation.function(Sample(T, fractions, blend.rule, pure)) + 0.0 * T  # in the shape of T


def _excess_volume(blend: Blend, density: Equation, zs: Fractions, T: Values) -> Values:
    """Vᴱ = Σ x_i M_i / ρ − Σ x_i M_i / ρ_i in m³/mol, with every density from one equation."""
    present = blend.present(zs)
    MWs = dict(zip(blend.CASs, blend.MWs))
    ideal = sum(z * MWs[CAS] / _as_printed(blend, density, {CAS: 1.0}, T) for CAS, z in present.items())
    return 1e-3 * (weighted_sum(zs, blend.MWs) / _as_printed(blend, density, present, T) - ideal)


def named_evaluator(blend: Blend, prop: Property, method: str, zs: Fractions) -> Evaluator:
    """A property by a named equation, as a function of T and P. It takes the default model's response to pressure."""
    equation = named_equation(blend, prop, method, zs)

    def evaluate(T: Values, P: Values) -> Values:
        if equation.prop != prop.name:
            return _excess_volume(blend, equation, zs, T)
        value = _as_printed(blend, equation, blend.present(zs), T)
        if prop is EXCESS_VOLUME:
            return value
        if not extremes(value)[0] > prop.smallest:
            raise MissingDataError(f"{equation.method} gives no physical {prop.name} this far outside its range")
        if not prop.responds_to_pressure or not is_present(P - P_AMBIENT):
            return value
        return value * blend.evaluator(prop, zs)(T, P) / blend.evaluator(prop, zs)(T, P_AMBIENT)

    return evaluate
