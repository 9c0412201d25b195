"""The entry points for users: `register`, `attach` and `explain`.

The adapters are imported inside the functions, after the check that this thermo can carry them.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

import thermo

from ..gibbs.parameters.selection import activity_terms
from ..mixture.solvent_mixture import SolventMixture
from ..model.options import DEFAULT_RULE, Options
from ..packs.library import current_library
from ..properties.in_thermo import ThermoObject
from ..uncertainty.explanation import Explanation
from .compatibility import check_thermo

Attachable = TypeVar("Attachable")


def _unwrapped(obj: object) -> ThermoObject:
    """The object inside a wrapper of `thermo.units`, or else the object itself."""
    return vars(obj)["wrapped"] if hasattr(type(obj), "property_units") else obj


def _is_thermosteam(obj: object) -> bool:
    return any(cls.__module__.startswith("thermosteam.") for cls in type(obj).__mro__)


def _checked_options(rule: str, predict: bool, equilibrium: bool) -> Options:
    """The options, once they, the installed thermo and the installed packs have been checked."""
    check_thermo()
    options = Options(rule, predict, equilibrium)
    current_library()  # a broken pack warns here, not in the middle of thermo's code
    return options


def register(*, rule: str = DEFAULT_RULE, predict: bool = True, equilibrium: bool = True) -> None:
    """Use the model in all of thermo's objects that are built from now on. Calling it again is harmless.

    Args:
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.
        equilibrium: Whether a `Mixture` or `Stream` boils by the model's activity coefficients. If not, it keeps
            Raoult's law. A flasher always keeps the model that it was built with.

    Examples:
        >>> register()
        >>> round(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15).rho)
        935
    """
    options = _checked_options(rule, predict, equilibrium)
    from .hooks import switch

    switch(options)


def unregister() -> None:
    """Restore thermo exactly. Objects that exist keep their values.

    Examples:
        >>> register()
        >>> unregister()
        >>> round(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15).rho)
        904
    """
    hooks = sys.modules.get(f"{__package__}.hooks")
    if hooks:
        hooks.switch(None)


@contextmanager
def registered(*, rule: str = DEFAULT_RULE, predict: bool = True, equilibrium: bool = True) -> Iterator[None]:
    """`register` for the length of a block.

    Args:
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.
        equilibrium: Whether a `Mixture` or `Stream` boils by the model's activity coefficients. If not, it keeps
            Raoult's law. A flasher always keeps the model that it was built with.

    Examples:
        >>> with registered():
        ...     mixture = thermo.Mixture(["acetonitrile", "water"], ws=[0.5, 0.5], T=298.15)
        >>> round(mixture.permittivity, 1)
        55.7
    """
    options = _checked_options(rule, predict, equilibrium)
    from .hooks import switched_on

    with switched_on(options):
        yield


def attach(obj: Attachable, *, rule: str = DEFAULT_RULE, predict: bool = True, equilibrium: bool = True) -> Attachable:
    """Use the model in one `Mixture`, `Stream`, `Chemical`, `PropertyCorrelationsPackage` or flasher, and return it.

    The object changes in place, with the property objects and phases that it holds. Flashers on an attached package
    follow it; no other object changes.

    Args:
        obj: thermo's object, or BioSTEAM's `Thermo`, whose streams and units then follow the model.
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.
        equilibrium: Whether a `Mixture` or `Stream` boils by the model's activity coefficients. If not, it keeps
            Raoult's law. A flasher always keeps the model that it was built with.

    Examples:
        >>> round(attach(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15)).rho)
        935
    """
    check_thermo()
    from . import containers, flashers

    library = current_library()
    options = Options(rule, predict, equilibrium)
    held = _unwrapped(obj)
    if isinstance(held, thermo.Mixture):
        containers.attach_mixture(held, library, options)
    elif isinstance(held, thermo.Chemical):
        containers.attach_chemical(held, library)
    elif isinstance(held, thermo.PropertyCorrelationsPackage):
        containers.attach_package(held, library, options)
        flashers.follow_attached_packages()
    elif isinstance(held, thermo.flash.Flash):
        flashers.attach_flasher(held, library, options)
    elif _is_thermosteam(held):
        from .biosteam.package import attach_thermo

        attach_thermo(held, library, options)
    else:
        raise TypeError(
            "attach takes a Mixture, Stream, Chemical, PropertyCorrelationsPackage, flasher or BioSTEAM's Thermo, "
            f"not {type(obj).__name__}"
        )
    return obj


def explain(obj: ThermoObject, prop: str) -> Explanation:
    """The model's value for the liquid of a `Mixture`, a phase or a flash result, with its uncertainty and sources.

    For a cubic equation of state, whose own liquid volume belongs to its fugacities, this gives the real density.

    Args:
        obj: A `Mixture` or `Stream`, a liquid phase, a flash result with one liquid, or a BioSTEAM stream.
        prop: The name of a property, as for `SolventMixture.explain`.

    Examples:
        >>> explain(attach(thermo.Mixture(["methanol", "water"], ws=[0.4, 0.6], T=293.15)), "density").basis
        'measured'
    """
    check_thermo()
    if _is_thermosteam(obj):
        from .biosteam.package import explain_stream

        return explain_stream(obj, prop)
    from .explaining import explain_object

    return explain_object(_unwrapped(obj), prop)


def flasher(IDs: Sequence[str], *, rule: str = DEFAULT_RULE, predict: bool = True) -> ThermoObject:
    """A thermo flasher with the model's phase equilibrium and all of its properties.

    The liquid is NRTL with thermo's heat capacities, and the vapour an ideal gas: it holds from 250 to 500 K and up to
    a few bar. Gases dissolve by Henry's law; salts and sugars do not evaporate. It needs no `register()`.

    Args:
        IDs: The components: names, laboratory abbreviations or CAS numbers.
        rule: How pair terms combine: "radojkovic", "kohler" or "jacob-fitzner".
        predict: Whether unmeasured pairs are predicted. If not, they mix ideally.

    Returns:
        A `FlashVL`, or a `FlashVLN` where two liquids can form.

    Examples:
        >>> state = flasher(["ethanol", "water"]).flash(P=101325, VF=0, zs=[0.5, 0.5])
        >>> round(state.T)
        353
    """
    options = _checked_options(rule, predict, True)
    from .equilibrium.building import build_flasher

    return build_flasher(SolventMixture(IDs).CASs, current_library(), options)


def activity_model(IDs: Sequence[str], *, predict: bool = True) -> ThermoObject:
    """The model's activity coefficients as a plain `thermo.NRTL`, for phases of your own. It holds from 250 to 500 K.

    Args:
        IDs: The components: names, laboratory abbreviations or CAS numbers.
        predict: Whether unmeasured pairs are predicted. If not, they are ideal.

    Examples:
        >>> round(activity_model(["ethanol", "water"]).to_T_xs(363.15, [1.0, 0.0]).gammas()[1])
        3
    """
    CASs = SolventMixture(IDs).CASs
    from .equilibrium.nrtl_model import nrtl_of

    return nrtl_of(activity_terms(current_library(), CASs, predict), len(CASs))
