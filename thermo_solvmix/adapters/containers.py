"""`Mixture`, `Stream` and `PropertyCorrelationsPackage` with the properties that thermo lacks."""

import sys
from collections.abc import Iterable
from dataclasses import replace

import thermo

from ..equilibrium.freezing import Freezing
from ..model.options import Options
from ..packs.library import Library, current_library
from ..properties import CURVE_PROPERTIES, FREEZING_POINT, Property, pure_lists
from ..properties.in_thermo import ThermoObject
from . import mixture_properties
from .equilibrium.mixture_package import is_of_other_components, use_activities
from .extension import Extension, Restorable, extend, extended_class, serializable
from .gravity import T_60F
from .mixture_properties import NEW_ADAPTERS, ModelProperty
from .pure_properties import upgrade_pure

NEW_PROPERTIES = tuple(adapter.__name__ for adapter in NEW_ADAPTERS.values())
"""The attributes that hold the objects of the properties that thermo lacks."""
UPGRADED_PROPERTIES = tuple(cls.__name__ for cls in mixture_properties.ADAPTERS)
"""The attributes that hold thermo's own mixture objects, which get the model's methods."""
PURE_CLASSES = {prop: prop.thermo_pure for prop in CURVE_PROPERTIES if prop.thermo_pure}


def _add_new_properties(obj: ThermoObject, constants: ThermoObject, library: Library, options: Options) -> None:
    """Give a `Mixture` or a package an object for each property that thermo lacks, or None if it lacks the data."""
    is_mixture = isinstance(obj, thermo.Mixture)
    for prop, adapter in NEW_ADAPTERS.items():
        pures = {
            name: getattr(obj, PURE_CLASSES[each].on_mixture if is_mixture else name)
            for each, name in pure_lists(prop).items()
        }
        is_usable = constants.CASs and constants.MWs and all(pures.values())
        made = adapter(constants.CASs, constants.MWs, library, options, **pures) if is_usable else None
        setattr(obj, adapter.__name__, made)


def _held_adapters(obj: ThermoObject) -> list[ModelProperty]:
    held = (getattr(obj, name, None) for name in (*NEW_PROPERTIES, *UPGRADED_PROPERTIES))
    return [adapter for adapter in held if isinstance(adapter, ModelProperty)]


def settings_of(obj: ThermoObject) -> tuple[Library, Options]:
    """The library and the options that an object was attached with. A stored one's own entries go first."""
    adapters = _held_adapters(obj)
    options = adapters[0].options if adapters else Options()
    return _merged_library(adapters), replace(options, equilibrium=getattr(obj, "solvmix_equilibrium", True))


def _merged_library(adapters: Iterable[ModelProperty]) -> Library:
    """The packs of these objects' libraries, and behind them those in force."""
    libraries = [*(adapter._library for adapter in adapters), current_library()]
    return Library(tuple(dict.fromkeys(pack for library in libraries for pack in library.packs)))


class MixtureExtension(thermo.Mixture, Extension):
    """What an attached `Mixture` gains: its freezing point, and the properties that thermo lacks."""

    def liquid_zs(self) -> list[float]:
        """The liquid's composition; the whole mixture's where there is no liquid, as for `Chemical.permittivity`."""
        xs = getattr(self, "xs", None)
        return self.zs if xs is None else xs

    @property
    def freezing_point(self) -> float:
        """The temperature at which the whole mixture, as a liquid, starts to crystallise, K."""
        library, options = settings_of(self)
        return float(Freezing(self.CASs, self.MWs, library, options.predict).temperature(self.zs))

    def properties(self, *args: object, **kwargs: object) -> ThermoObject:
        package = super().properties(*args, **kwargs)
        attach_package(package, *settings_of(self))
        return package


class _LiquidProperty:
    """A mixture's attribute for a property that thermo lacks. It gives way to one that the user sets."""

    def __init__(self, prop: Property) -> None:
        self.name = prop.thermo_mixture.name
        self.__doc__ = f"The {prop.thermo_mixture.description}."

    def __get__(self, mixture: MixtureExtension | None, owner: type) -> "float | _LiquidProperty | None":
        return self if mixture is None else getattr(mixture, self.name)(mixture.T, mixture.P, mixture.liquid_zs())


for _prop in NEW_ADAPTERS:
    setattr(MixtureExtension, _prop.thermo_mixture.accessor, _LiquidProperty(_prop))


class StreamExtension(MixtureExtension, thermo.Stream):
    """An attached `Stream`, whose sums and differences are attached too."""

    def set_extensive_properties(self) -> None:
        """Set the flows of energy. thermo's own method fails without a heat of formation, which most salts lack."""
        if getattr(self, "m", None) is None or self.H is None or self.H_reactive is not None:
            super().set_extensive_properties()
        else:
            self.energy = self.H * self.m
            self.energy_reactive = None

    def __add__(self, other: ThermoObject) -> ThermoObject:
        return attach_mixture(super().__add__(other), *settings_of(self))

    def __radd__(self, other: ThermoObject) -> ThermoObject:
        if not isinstance(other, thermo.Stream):
            return NotImplemented
        return attach_mixture(thermo.Stream.__add__(other, self), *settings_of(self))

    def __sub__(self, other: ThermoObject) -> ThermoObject:
        return attach_mixture(super().__sub__(other), *settings_of(self))


def enter_units() -> None:
    """Tell `thermo.units` the units of the new attributes, which it would otherwise refuse."""
    units = sys.modules.get("thermo.units")
    if units is not None and hasattr(units, "Mixture"):
        for wrapper in (units.Mixture, units.Stream):
            wrapper.property_units.update(
                {prop.thermo_mixture.accessor: units.u.dimensionless for prop in NEW_ADAPTERS}
            )
            wrapper.property_units[FREEZING_POINT.name] = units.u.K


def extend_mixture(mixture: ThermoObject, library: Library, options: Options) -> None:
    """Move a `Mixture` or a `Stream` to its attached class, and give it the new properties."""
    extend(mixture, StreamExtension if isinstance(mixture, thermo.Stream) else MixtureExtension)
    _add_new_properties(mixture, mixture, library, options)
    mixture.solvmix_equilibrium = options.equilibrium
    enter_units()


def attach_chemical(chemical: ThermoObject, library: Library) -> bool:
    """Give a `Chemical` the packs' curves and update its constants. Returns whether its vapour pressure changed."""
    boils_differently = upgrade_pure(chemical.VaporPressure, library)
    if boils_differently:
        chemical.Psat_298 = chemical.VaporPressure.T_dependent_property(298.15)
    if upgrade_pure(chemical.VolumeLiquid, library):
        for name, T in (("Tb", chemical.Tb), ("Tm", chemical.Tm), ("STP", 298.15), ("60F", T_60F)):
            volume = chemical.VolumeLiquid.T_dependent_property(T) if T else None
            setattr(chemical, f"Vml_{name}", volume)
            if volume and name in ("STP", "60F"):
                setattr(chemical, f"rhoml_{name}", 1.0 / volume)
                setattr(chemical, f"rhol_{name}", 1e-3 * chemical.MW / volume)
    for names in PURE_CLASSES.values():  # the rest, from which no constant is derived
        upgrade_pure(getattr(chemical, names.on_chemical), library)
    if boils_differently and chemical.autocalc:
        T = chemical.T
        chemical.T = None  # thermo skips the calculation at an unchanged state
        chemical.calculate(T, chemical.P)
    return boils_differently


def attach_mixture(mixture: ThermoObject, library: Library, options: Options) -> ThermoObject:
    """Use the model in a `Mixture` or a `Stream` that was built without it, and return that.

    Its temperature, pressure and amounts stay, and what follows from them is worked out again.
    """
    if isinstance(mixture, MixtureExtension):
        return mixture
    boils_differently = any([attach_chemical(chemical, library) for chemical in mixture.Chemicals])
    mixture.set_chemical_constants()
    for name in UPGRADED_PROPERTIES:
        mixture_properties.upgrade_mixture_property(getattr(mixture, name), library, options)
    extend_mixture(mixture, library, options)
    if options.equilibrium and is_of_other_components(mixture.property_package, mixture):
        mixture.set_property_package(pkg=None)
        boils_differently = True
    boils_differently = use_activities(mixture, library, options) or boils_differently
    is_stream = isinstance(mixture, thermo.Stream)
    if boils_differently and getattr(mixture, "status", None):
        if is_stream:
            mixture.flash(*mixture.specs)
        else:
            mixture.flash_caloric(T=mixture.T, P=mixture.P)
    if is_stream:
        mixture.set_extensive_flow()
    return mixture


class PackageExtension(thermo.PropertyCorrelationsPackage, Extension, Restorable):
    """An attached `PropertyCorrelationsPackage`, whose subsets and sums are attached too."""

    mixture_correlations = (*thermo.PropertyCorrelationsPackage.mixture_correlations, *NEW_PROPERTIES)
    obj_references = (*thermo.PropertyCorrelationsPackage.obj_references, *NEW_PROPERTIES)

    def subset(self, idxs: ThermoObject) -> ThermoObject:
        return _derived(super().subset(idxs), self)

    def __add__(self, other: ThermoObject) -> ThermoObject:
        return _derived(super().__add__(other), self, other)

    def __radd__(self, other: ThermoObject) -> ThermoObject:
        if not isinstance(other, thermo.PropertyCorrelationsPackage):
            return NotImplemented
        return _derived(thermo.PropertyCorrelationsPackage.__add__(other, self), self, other)


def _derived(package: ThermoObject, *parents: ThermoObject) -> ThermoObject:
    """Attach a package that thermo built from others, with their entries first."""
    library = _merged_library(adapter for parent in parents for adapter in _held_adapters(parent))
    attach_package(package, library, settings_of(parents[0])[1])
    return package


def extend_package(package: ThermoObject, library: Library, options: Options) -> None:
    """Move a package to its attached class, and give it the new properties."""
    extend(package, PackageExtension)
    _add_new_properties(package, package.constants, library, options)


def attach_package(package: ThermoObject, library: Library, options: Options) -> None:
    """Use the model in a `PropertyCorrelationsPackage` that was built without it."""
    if isinstance(package, PackageExtension):
        return
    for names in PURE_CLASSES.values():
        for obj in getattr(package, names.on_package) or ():
            upgrade_pure(obj, library)
    for name in UPGRADED_PROPERTIES:
        mixture_properties.upgrade_mixture_property(getattr(package, name), library, options)
    extend_package(package, library, options)


serializable(extended_class(PackageExtension, thermo.PropertyCorrelationsPackage))
