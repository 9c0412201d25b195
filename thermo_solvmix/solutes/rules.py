"""How solutes enter each property, and what is expected of one that nobody has measured.

Each property has a form y in which solutes add by their mass fractions w:

    y = y of the solvent + Σ w_i e_i                for y = ln(value)
    y = (1 − W) y of the solvent + Σ w_i e_i        for a specific quantity, such as the volume of a kilogram

W is the mass fraction of all solutes together, and e a solute's effect. The estimates of e are our own. Their forms
follow the laws that they name, and their numbers are round values, chosen by trial against the measured solutes.
"""

import math

from ..equations.conditions import T_REFERENCE, inverse_temperature
from ..equations.elementwise import Values, clip, exp, log
from ..equations.mixing import index_from_refraction, refraction
from ..equations.smoothing import soft_clip
from ..properties import (
    DENSITY,
    HEAT_CAPACITY,
    REFRACTIVE_INDEX,
    SURFACE_TENSION,
    THERMAL_CONDUCTIVITY,
    VISCOSITY,
    Property,
)
from ..properties.refractive_index import LARGEST_REFRACTION
from .brine_models import LALIBERTE_DENSITY, LALIBERTE_HEAT_CAPACITY, LALIBERTE_VISCOSITY, MAGOMEDOV, BrineModel
from .constants import SoluteConstants, SolventConstants


class SoluteRule:
    """How solutes enter one property. In this class they add to ln(value), and no effect is expected of them."""

    brine: BrineModel | None = None
    """The published model for electrolytes in water, if there is one."""
    is_logarithmic = True
    """Whether the form is ln(value). If not, it is a specific quantity, and an effect is the solute's apparent one."""
    takes_melts = False
    """Whether thermo's objects mix in a salt as its melt, for want of a model."""

    def brine_covers(self, CAS: str | None) -> bool:
        return self.brine is not None and CAS in self.brine.electrolytes()

    def to_form(self, value: Values, density: Values) -> Values:
        """A value in the form in which solutes add. Only the refractive index needs the density, in kg/m³."""
        return log(value) if self.is_logarithmic else value

    def from_form(self, form: Values, density: Values) -> Values:
        return exp(form) if self.is_logarithmic else form

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """The effect that is expected of a solute in water, where all solutes together have the mass fraction `W`."""
        return 0.0

    def at_temperature(self, effect: Values, W: Values, T: Values, T_known: Values) -> Values:
        """Carry an effect from `T_known` to `T`, as far as its change goes with its size and not with the estimate."""
        return effect

    def transfer(self, solute: SoluteConstants, solvent: SolventConstants) -> float:
        """What is added to a solute's effect in water, to give its effect in another solvent."""
        return 0.0


class _Density(SoluteRule):
    """The form is the specific volume 1/ρ, and an effect is an apparent specific volume, both in m³/kg."""

    brine = LALIBERTE_DENSITY
    is_logarithmic = False
    takes_melts = True

    def to_form(self, value: Values, density: Values) -> Values:
        return 1.0 / value

    def from_form(self, form: Values, density: Values) -> Values:
        return 1.0 / form

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """A solute's apparent specific volume in m³/kg, from its molar volume V0 at infinite dilution in cm³/mol.

            molecule:  V = V0 (1 + 0.04 W + 0.001 t)
            salt:      V = V0 + 2.8 s √I / (1 + 0.33 √I) + 0.8 c h
                           + s^0.6 t (0.07 − 0.0009 t) / (1 + 0.3 √I) + 0.0004 V0 t

        t is T − 25 °C, c the molarity, s the ionic strength of a formula unit, and I = s c. The root is Debye and
        Hückel's law. h = 1 − V0/25 lets strongly hydrated ions regain volume, and the parabola peaks near 60 °C.
        """
        s = solute.ionic_strength
        if not s:
            t = soft_clip(T - T_REFERENCE, -30.0, 60.0, 30.0)
            return 1e-3 * solute.volume * (1.0 + 0.04 * W + 1e-3 * t) / solute.MW
        c = solute.molarity(W)
        t = soft_clip(T - T_REFERENCE, -25.0, 75.0, 15.0)
        root_I = (s * c) ** 0.5
        hydration = clip(1.0 - solute.volume / 25.0, 0.0, 2.0)
        by_concentration = 2.8 * s * root_I / (1.0 + 0.33 * root_I) + 0.8 * c * hydration
        by_temperature = s**0.6 * t * (0.07 - 0.0009 * t) / (1.0 + 0.3 * root_I) + 4e-4 * solute.volume * t
        return 1e-3 * (solute.volume + by_concentration + by_temperature) / solute.MW

    def transfer(self, solute: SoluteConstants, solvent: SolventConstants) -> float:
        """The further electrostriction in a solvent that is more compressible than water, m³/kg.

            ΔV / (cm³/mol) = −18 (κ − 0.5) s^0.7

        κ is the solvent's compressibility in 1/GPa, counted up to 1.5, and s the ionic strength of a formula unit.
        """
        return -1e-3 * 18.0 * min(solvent.compressibility - 0.5, 1.0) * solute.ionic_strength**0.7 / solute.MW


class _Viscosity(SoluteRule):
    brine = LALIBERTE_VISCOSITY
    takes_melts = True

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """ln(η/η0) / W of a solute in water, from its volume fraction φ and its molarity c.

            molecule:  ln(η/η0) = k φ / (1 − 0.95 φ) exp(2τ)        k = min(3.9, V0 / 25 cm³/mol)
            salt:      ln(η/η0) = c (B + ΔB + c (0.007 + B (0.3 B − 0.06)) + 0.05 φ s)

        The first is Vand's equation, with τ = 298.15 K / T − 1. The second extends Jones and Dole's, with s the ionic
        strength of a formula unit. ΔB = 0.002 (T − 25 °C) exp(−4B) lets ions thin cold water more than hot.
        """
        W = W + 1e-12  # the effect is a quotient by it
        c = solute.molarity(W)
        phi = clip(1e-3 * c * max(solute.volume, 0.0), 0.0, 0.75)
        if solute.B is None:
            shape_factor = min(3.9, solute.volume / 25.0)
            return shape_factor * phi / (1.0 - 0.95 * phi) * exp(2.0 * inverse_temperature(T)) / W
        B = solute.B
        B_change = 0.002 * soft_clip(T - T_REFERENCE, -25.0, 30.0, 30.0) * math.exp(-4.0 * max(B, 0.0))
        second_order = c * (0.007 + B * (0.3 * B - 0.06))
        return c * (B + B_change + second_order + 0.05 * phi * solute.ionic_strength) / W

    def at_temperature(self, effect: Values, W: Values, T: Values, T_known: Values) -> Values:
        """An effect on ln η times exp(g (τ − τ_known)), with τ = 298.15 K / T − 1.

        The rate g is 0.8 W × effect, held between 0.2 and 1.8: a solute that thickens much does so more in the cold.
        """
        rate = soft_clip(0.8 * W * effect, 0.2, 1.8, 0.2)
        return effect * exp(rate * (inverse_temperature(T) - inverse_temperature(T_known)))

    def transfer(self, solute: SoluteConstants, solvent: SolventConstants) -> float:
        """What a solvent other than water adds to ln(η/η0) / W, as ΔB × 950 g/L / M with Jones and Dole's B in L/mol.

        In most solvents a simple salt has a B near 0.8, whatever it has in water. In glycols it has far less.
        """
        if solvent.hydroxyls > 1 and solute.ionic_strength:
            B_change = 0.2 + 3.3 * max(solute.B or 0.0, 0.0)
        else:
            B_change = 0.7 * solute.ionic_strength**0.6
        return 950.0 * B_change / solute.MW


class _RefractiveIndex(SoluteRule):
    """The form is Lorentz and Lorenz's specific refraction (n² − 1)/((n² + 2) ρ), in m³/kg."""

    is_logarithmic = False

    def to_form(self, value: Values, density: Values) -> Values:
        return refraction(value) / density

    def from_form(self, form: Values, density: Values) -> Values:
        return index_from_refraction(clip(form * density, 0.0, LARGEST_REFRACTION))

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """A solute's specific refraction in m³/kg, which is taken as constant."""
        return 1e-3 * solute.refraction / solute.MW


class _SurfaceTension(SoluteRule):
    takes_melts = True

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """ln(σ/σ0) / W of a solute in water, from ln(σ/σ0) = k m with the molality m.

        The surface repels ions and sugars. In kg/mol, k is 0.02 s^0.6 for a salt whose formula unit has the ionic
        strength s, 0.012 for a molecule, and 0 for a strong acid.
        """
        if solute.is_acid:
            k = 0.0
        elif solute.B is None:
            k = 0.012
        else:
            k = 0.02 * solute.ionic_strength**0.6
        return 1e3 * k / (solute.MW * (1.0 - clip(W, 0.0, 0.6)))


class _HeatCapacity(SoluteRule):
    """The form is the specific heat capacity itself, in J/(kg·K)."""

    brine = LALIBERTE_HEAT_CAPACITY
    is_logarithmic = False
    takes_melts = True

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """A solute's apparent heat capacity in water, J/(kg·K).

        A molecule has 3.1 J/K for each cm³ of its volume. Dilute ions take heat capacity from the water: a salt has
        s^0.8 (38 √I − 85) J/(mol·K), with s the ionic strength of a formula unit and I the solution's, in mol/L.
        """
        if solute.B is None:
            return 3100.0 * solute.volume / solute.MW + 0.0 * W  # in the shape of W
        s = solute.ionic_strength
        root_I = (s * solute.molarity(W)) ** 0.5
        return 1e3 * s**0.8 * (38.0 * root_I - 85.0) / solute.MW


class _ThermalConductivity(SoluteRule):
    brine = MAGOMEDOV
    takes_melts = True

    def estimate(self, solute: SoluteConstants, W: Values, T: Values) -> Values:
        """ln(k/k0) / W = −0.9 v (1 + 0.6 W): a solute acts by the room v that it takes from the water, in cm³/g."""
        return -0.9 * max(solute.volume / solute.MW, 0.15) * (1.0 + 0.6 * W)

    def transfer(self, solute: SoluteConstants, solvent: SolventConstants) -> float:
        """Cancels the estimated effect at 10 % by mass, since other solvents conduct no better than the solute does."""
        return -float(self.estimate(solute, 0.1, T_REFERENCE))


SOLUTE_RULES: dict[Property, SoluteRule] = {
    DENSITY: _Density(),
    VISCOSITY: _Viscosity(),
    REFRACTIVE_INDEX: _RefractiveIndex(),
    SURFACE_TENSION: _SurfaceTension(),
    HEAT_CAPACITY: _HeatCapacity(),
    THERMAL_CONDUCTIVITY: _ThermalConductivity(),
}
"""The permittivity has Zuber's model for ions instead. For any other property that is not here, salts are refused."""
_NO_RULE = SoluteRule()


def solute_rule(prop: Property) -> SoluteRule:
    """A property's rule for solutes, or one that covers none."""
    return SOLUTE_RULES.get(prop, _NO_RULE)


def brine_value(prop: Property, CAS: str, w: float, T: float) -> float:
    """What a property's brine model alone gives for one solute in water at the mass fraction `w`, in SI units."""
    rule = solute_rule(prop)
    assert rule.brine is not None
    water = rule.to_form(rule.brine.water(T), 0.0) * (1.0 if rule.is_logarithmic else 1.0 - w)
    effect = rule.brine.effect(rule.brine.electrolytes()[CAS].coefficients, w, T)
    return float(rule.from_form(water + w * effect, 0.0))
