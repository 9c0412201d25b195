"""The wrappers that `register` puts around thermo's constructors.

They sit on the classes themselves, so they also act for names that were imported earlier.
"""

import threading
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from typing import TypeAlias

import thermo

from ..model.selection import Options
from ..packs.library import current_library
from ..properties.facts import ThermoObject
from . import containers, mixture_properties, phases, pure_properties

Keywords: TypeAlias = Mapping[str, object]
After: TypeAlias = Callable[[ThermoObject, Keywords, Options], None]
Method: TypeAlias = Callable[..., object]
Wrap: TypeAlias = Callable[[Method, After, Options], Method]


def _wrap_method(original: Method, after: After, options: Options) -> Method:
    @wraps(original)
    def wrapper(obj: ThermoObject, *args: object, **kwargs: object) -> object:
        result = original(obj, *args, **kwargs)
        after(obj, kwargs, options)
        return result

    return wrapper


def _wrap_property_constructor(original: Method, after: After, options: Options) -> Method:
    """Like `_wrap_method`, and the constructor also accepts the name of a method that only the plugin adds."""

    @wraps(original)
    def wrapper(obj: ThermoObject, *args: object, **kwargs: object) -> None:
        method = kwargs.get("method")
        is_ours = method is not None and method in _our_methods(obj, kwargs)
        original(obj, *args, **{key: value for key, value in kwargs.items() if not (is_ours and key == "method")})
        if kwargs.get("load_data", True):
            after(obj, {} if is_ours else kwargs, options)
        if is_ours:
            obj.method = method

    return wrapper


def _our_methods(obj: ThermoObject, kwargs: Keywords) -> set[str]:
    library, adapter = current_library(), pure_properties.ADAPTERS.get(type(obj))
    if adapter is None:
        return {"SOLVMIX", *(equation.method for equation in library.equations)}
    curve = library.curve(adapter.prop, str(kwargs.get("CASRN")))
    return set() if curve is None else {curve.method}


def _after_pure(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    pure_properties.upgrade_pure(obj, current_library(), chosen=kwargs.get("method") is not None)


def _after_mixture_property(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    mixture_properties.upgrade_mixture_property(
        obj, current_library(), options, chosen=kwargs.get("method") is not None
    )


def _after_mixture(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    containers.extend_mixture(obj, current_library(), options)


def _after_package(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    containers.extend_package(obj, current_library(), options)


def _after_phase(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    phases.attach_phase(obj, current_library(), options)


def _after_flasher(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    if isinstance(obj.correlations, containers.PackageExtension):
        for phase in obj.liquids:
            phases.attach_phase(phase, current_library(), options, obj.correlations)


def _hooks() -> Iterator[tuple[type, str, Wrap, After]]:
    for cls in pure_properties.ADAPTERS:
        yield cls, "__init__", _wrap_property_constructor, _after_pure
    for cls in mixture_properties.ADAPTERS:
        yield cls, "__init__", _wrap_property_constructor, _after_mixture_property
    yield thermo.Mixture, "set_TP_sources", _wrap_method, _after_mixture
    yield thermo.PropertyCorrelationsPackage, "__init__", _wrap_method, _after_package
    yield thermo.GibbsExcessLiquid, "__init__", _wrap_method, _after_phase
    yield thermo.flash.Flash, "_finish_initialization_base", _wrap_method, _after_flasher


_originals: dict[tuple[type, str], Method] = {}
_active: Options | None = None
_lock = threading.RLock()


def switch(options: Options | None) -> Options | None:
    """Wrap thermo for these options, or restore it for None. Returns the options that were in force."""
    global _active
    with _lock:
        for (cls, name), original in _originals.items():
            setattr(cls, name, original)
        _originals.clear()
        if options is not None:
            for cls, name, wrap, after in _hooks():
                _originals[cls, name] = vars(cls)[name]
                setattr(cls, name, wrap(vars(cls)[name], after, options))
        previous, _active = _active, options
        return previous
