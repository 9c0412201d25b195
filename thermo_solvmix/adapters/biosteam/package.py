"""Attaching to a `Thermo` object, and explaining its streams."""

import gc
from dataclasses import replace

import thermosteam as tmo
from thermosteam.equilibrium.activity_coefficients import EOSActivityCoefficients

from ...model.options import Options
from ...packs.entries import SOLVMIX
from ...packs.library import Library
from ...properties import property_named
from ...properties.in_thermo import ThermoObject
from ...uncertainty.assessment import explain_state
from ...uncertainty.explanation import Explanation
from .activity import activity_class
from .mixture import LIQUID_PHASES, PURE_MODELS, SolvmixMixture
from .settings import Settings, is_dissolved


def attach_thermo(package: ThermoObject, library: Library, options: Options) -> None:
    """Give thermosteam's `Thermo` object the model's liquid, and its activity coefficients unless it has an EOS."""
    if not isinstance(package, tmo.Thermo | tmo.IdealThermo):
        raise TypeError(
            f"attach takes thermosteam's Thermo object, such as settings.thermo, not a {type(package).__name__}"
        )
    if isinstance(package.mixture, SolvmixMixture):
        return
    settings = Settings(library, options, [chemical.CAS for chemical in package.chemicals if is_dissolved(chemical)])
    mixture = SolvmixMixture(package.mixture, package.chemicals, settings)
    changed = [each for each in (package, getattr(package, "_ideal", None)) if each is not None]
    for each in changed:
        object.__setattr__(each, "mixture", mixture)  # they are read-only
    has_activities = isinstance(package, tmo.Thermo) and not issubclass(package.Gamma, EOSActivityCoefficients)
    if options.equilibrium and has_activities:
        object.__setattr__(package, "Gamma", activity_class(package.Gamma, settings))
    # A stream remembers its properties, and those without a name are in no registry.
    for stream in gc.get_objects():
        if issubclass(type(stream), tmo.Stream) and any(getattr(stream, "_thermo", None) is each for each in changed):
            stream.reset_cache()


def explain_stream(stream: ThermoObject, name: str) -> Explanation:
    """A property of the modelled part of a liquid stream, with its interval, its sources and its notes."""
    if not isinstance(stream, tmo.Stream) or not isinstance(stream.mixture, SolvmixMixture):
        raise TypeError("of thermosteam's objects, explain takes a stream whose Thermo object is attached")
    if stream.phase not in LIQUID_PHASES:
        raise ValueError(f"this stream's phase is {stream.phase!r}; explain a liquid, such as stream['l']")
    prop = property_named(name, tuple(PURE_MODELS))
    amounts = dict(stream.mol.dct)
    part = stream.mixture.modelled(prop, amounts, stream.T)
    if part is None:
        raise ValueError("this stream holds no solvent that the model knows")
    found = explain_state(part.model, prop, float(stream.T), float(stream.P), list(part.fractions.values()), SOLVMIX)
    rest = [stream.chemicals.IDs[i] for i in amounts if i not in part.fractions]
    if rest:
        note = f"this leaves out {', '.join(rest)}, which the stream mixes in by thermosteam's own values"
        return replace(found, notes=(*found.notes, note))
    return found
