"""The wrappers that `register` puts around thermo's constructors.

They sit on the classes themselves, so they also act for names that were imported earlier.
"""

import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial, wraps
from typing import TypeAlias

import thermo

from ..compounds.names import other_reading
from ..errors import NameWarning
from ..model.options import Options
from ..packs.library import current_library
from ..properties.in_thermo import ThermoObject
from . import containers, flashers, mixture_properties, phases, pure_properties
from .equilibrium.mixture_package import is_of_other_components, use_activities

Keywords: TypeAlias = Mapping[str, object]
After: TypeAlias = Callable[[ThermoObject, Keywords, Options], None]
"""What is done to an object once thermo has built it, given the call's keywords and the options in force."""
Method: TypeAlias = Callable[..., object]
Wrap: TypeAlias = Callable[[Method], Method]


def _wrap_method(after: After, original: Method) -> Method:
    """One of thermo's methods, followed by `after` while the plugin is registered."""

    @wraps(original)
    def wrapper(obj: ThermoObject, *args: object, **kwargs: object) -> object:
        result = original(obj, *args, **kwargs)
        options = _active  # read once, since another thread may change it
        if options:
            after(obj, kwargs, options)
        return result

    return wrapper


def _wrap_property_constructor(after: After, original: Method) -> Method:
    """A property object's constructor, followed by `after` while the plugin is registered.

    It also accepts the name of a method that only the plugin adds.
    """

    @wraps(original)
    def wrapper(obj: ThermoObject, *args: object, **kwargs: object) -> None:
        method = kwargs.get("method")
        is_ours = method is not None and method in _our_methods(obj, kwargs)
        original(obj, *args, **{key: value for key, value in kwargs.items() if not (is_ours and key == "method")})
        options = _active
        if options and kwargs.get("load_data", True):
            after(obj, {} if is_ours else kwargs, options)
        if is_ours:
            obj.method = method

    return wrapper


def _our_methods(obj: ThermoObject, kwargs: Keywords) -> set[str]:
    """The names of the methods that the plugin would add to a property object which is being built."""
    library = current_library()
    adapter = pure_properties.ADAPTERS.get(type(obj))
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


def _after_property_package(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    if kwargs.get("pkg") is None:
        use_activities(obj, current_library(), options)
    elif options.equilibrium and is_of_other_components(kwargs["pkg"], obj):
        obj.set_property_package(pkg=None)


def _after_package(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    containers.extend_package(obj, current_library(), options)


def _after_phase(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    phases.attach_phase(obj, current_library(), options)


def _after_flasher(obj: ThermoObject, kwargs: Keywords, options: Options) -> None:
    flashers.attach_flasher(obj, current_library(), options)


def _wrap_look_up(original: Method) -> Method:
    """thermo's look-up of a name, which keeps its own reading but warns where ours is another."""

    @wraps(original)
    def wrapper(ID: str, *args: object, **kwargs: object) -> object:
        CAS = None
        try:
            found = original(ID, *args, **kwargs)
            CAS = str(getattr(found, "CASs", found))
            return found
        finally:
            difference = other_reading(ID, CAS) if isinstance(ID, str) else None
            if difference:
                warnings.warn(difference, NameWarning, stacklevel=3)

    return wrapper


def _wrap_constants(original: Method) -> Method:
    """`Mixture.set_constants`, made to cope with a component that has no melting point, such as zinc sulfate."""

    @wraps(original)
    def wrapper(mixture: ThermoObject) -> None:
        Tms = mixture.Tms
        mixture.Tms = [Tm or 0.0 for Tm in Tms]
        original(mixture)
        mixture.Tms = Tms
        mixture.Tm = None if None in Tms else mixture.Tm

    return wrapper


def _hooks() -> Iterator[tuple[ThermoObject, str, Wrap]]:
    """Each class or module of thermo's, the name of what is wrapped on it, and the wrapper."""
    for cls in pure_properties.ADAPTERS:
        yield cls, "__init__", partial(_wrap_property_constructor, _after_pure)
    for cls in mixture_properties.ADAPTERS:
        yield cls, "__init__", partial(_wrap_property_constructor, _after_mixture_property)
    yield thermo.Mixture, "set_constants", _wrap_constants
    yield thermo.Mixture, "set_TP_sources", partial(_wrap_method, _after_mixture)
    yield thermo.Mixture, "set_property_package", partial(_wrap_method, _after_property_package)
    yield thermo.PropertyCorrelationsPackage, "__init__", partial(_wrap_method, _after_package)
    yield thermo.GibbsExcessLiquid, "__init__", partial(_wrap_method, _after_phase)
    yield thermo.flash.Flash, "_finish_initialization_base", partial(_wrap_method, _after_flasher)
    yield thermo.chemical, "search_chemical", _wrap_look_up
    yield thermo.chemical_package, "CAS_from_any", _wrap_look_up


_originals: dict[tuple[ThermoObject, str], Method] = {}
_layers: dict[object, Options | None] = {"outside any block": None}
"""The options outside any `registered` block, then those of each open one. The last are in force."""
_active: Options | None = None
_lock = threading.RLock()


def _apply() -> None:
    """Wrap or restore thermo, as the options that are now in force need. The caller holds the lock."""
    global _active
    _active = list(_layers.values())[-1]
    if _active is None:
        for (owner, name), original in _originals.items():
            setattr(owner, name, original)
        _originals.clear()
    elif not _originals:
        for owner, name, wrap in _hooks():
            _originals[owner, name] = vars(owner)[name]
            setattr(owner, name, wrap(vars(owner)[name]))


def switch(options: Options | None) -> None:
    """Wrap thermo for these options, or restore it for None. Inside a block this lasts until the block ends."""
    with _lock:
        _layers[list(_layers)[-1]] = options
        _apply()


@contextmanager
def switched_on(options: Options) -> Iterator[None]:
    """Wrap thermo for these options during a block. Blocks in different threads may end in any order."""
    block = object()
    with _lock:
        _layers[block] = options
        _apply()
    try:
        yield
    finally:
        with _lock:
            del _layers[block]
            _apply()
