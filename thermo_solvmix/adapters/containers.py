"""`Mixture`, `Stream` and `PropertyCorrelationsPackage` with permittivity and refractive index."""

from typing import Any

import thermo

from ..model.selection import Options
from ..packs.library import Library, current_library
from . import mixture_properties
from .extension import Extension, Restorable, extend, extended_class, serializable
from .mixture_properties import ModelProperty, PermittivityLiquidMixture, RefractiveIndexMixture
from .pure_properties import upgrade_pure

NEW_PROPERTIES = ("PermittivityLiquidMixture", "RefractiveIndexMixture")
PURE_LISTS = ("VaporPressures", "VolumeLiquids", "ViscosityLiquids", "PermittivityLiquids")


def _add_new_properties(obj: Any, constants: Any, permittivities: Any, library: Library, options: Options) -> None:
    common, volumes = (constants.CASs, constants.MWs, library, options), obj.VolumeLiquids
    usable = bool(volumes and constants.CASs and constants.MWs)
    obj.RefractiveIndexMixture = RefractiveIndexMixture(*common, VolumeLiquids=volumes) if usable else None
    obj.PermittivityLiquidMixture = None
    if usable and permittivities:
        pures = {"PermittivityLiquids": permittivities, "VolumeLiquids": volumes}
        obj.PermittivityLiquidMixture = PermittivityLiquidMixture(*common, **pures)


def settings_of(obj: Any) -> tuple[Library, Options]:
    """What an attached object was attached with."""
    for name in ("RefractiveIndexMixture", "ViscosityLiquidMixture"):
        adapter: Any = getattr(obj, name)
        if isinstance(adapter, ModelProperty):
            return adapter._library, adapter.options  # type: ignore[attr-defined]
    return current_library(), Options()


class MixtureExtension(thermo.Mixture, Extension):
    def liquid_zs(self: Any) -> list[float]:
        """The liquid's composition; the whole mixture's where there is no liquid, as for `Chemical.permittivity`."""
        xs = getattr(self, "xs", None)
        return self.zs if xs is None else xs

    @property
    def permittivity(self: Any) -> float | None:
        """Static relative permittivity of the liquid."""
        return self.PermittivityLiquidMixture(self.T, self.P, self.liquid_zs())

    @property
    def RI(self: Any) -> float | None:
        """Refractive index of the liquid at the sodium D line."""
        return self.RefractiveIndexMixture(self.T, self.P, self.liquid_zs())

    def properties(self: Any, *args: Any, **kwargs: Any) -> Any:
        package = super().properties(*args, **kwargs)  # type: ignore[misc]
        attach_package(package, *settings_of(self))
        return package


class StreamExtension(MixtureExtension, thermo.Stream):
    def __add__(self: Any, other: Any) -> Any:
        return attach_mixture(super().__add__(other), *settings_of(self))  # type: ignore[misc]

    def __radd__(self: Any, other: Any) -> Any:
        if not isinstance(other, thermo.Stream):
            return NotImplemented
        return attach_mixture(thermo.Stream.__add__(other, self), *settings_of(self))

    def __sub__(self: Any, other: Any) -> Any:
        return attach_mixture(super().__sub__(other), *settings_of(self))  # type: ignore[misc]


def extend_mixture(mixture: Any, library: Library, options: Options) -> None:
    extend(mixture, StreamExtension if isinstance(mixture, thermo.Stream) else MixtureExtension)
    _add_new_properties(mixture, mixture, mixture.Permittivities, library, options)


def attach_chemical(chemical: Any, library: Library) -> bool:
    """Returns whether the vapour pressure changed."""
    boils_differently = upgrade_pure(chemical.VaporPressure, library)
    if boils_differently:
        chemical.Psat_298 = chemical.VaporPressure.T_dependent_property(298.15)
    if upgrade_pure(chemical.VolumeLiquid, library):
        for name, T in (("Tb", chemical.Tb), ("Tm", chemical.Tm), ("STP", 298.15), ("60F", 288.7055555555555)):
            volume = chemical.VolumeLiquid.T_dependent_property(T) if T else None
            setattr(chemical, f"Vml_{name}", volume)
            if volume and name in ("STP", "60F"):
                setattr(chemical, f"rhoml_{name}", 1.0 / volume)
                setattr(chemical, f"rhol_{name}", 1e-3 * chemical.MW / volume)
    upgrade_pure(chemical.ViscosityLiquid, library)
    upgrade_pure(chemical.Permittivity, library)
    if boils_differently and chemical.autocalc:
        T, chemical.T = chemical.T, None  # thermo skips the calculation at an unchanged state
        chemical.calculate(T, chemical.P)
    return boils_differently


def attach_mixture(mixture: Any, library: Library, options: Options) -> Any:
    """Temperature, pressure and amounts stay; what follows from them is worked out again."""
    if isinstance(mixture, MixtureExtension):
        return mixture
    boils_differently = any([attach_chemical(chemical, library) for chemical in mixture.Chemicals])
    mixture.set_chemical_constants()
    for name in ("VolumeLiquidMixture", "ViscosityLiquidMixture"):
        mixture_properties.upgrade_mixture_property(getattr(mixture, name), library, options)
    extend_mixture(mixture, library, options)
    is_stream = isinstance(mixture, thermo.Stream)
    if boils_differently and getattr(mixture, "status", None) is True:
        if is_stream:
            mixture.flash(*mixture.specs)
        else:
            mixture.flash_caloric(T=mixture.T, P=mixture.P)
    if is_stream:
        mixture.set_extensive_flow()
    return mixture


class PackageExtension(thermo.PropertyCorrelationsPackage, Extension, Restorable):
    mixture_correlations = (*thermo.PropertyCorrelationsPackage.mixture_correlations, *NEW_PROPERTIES)
    obj_references = (*thermo.PropertyCorrelationsPackage.obj_references, *NEW_PROPERTIES)

    def subset(self: Any, idxs: Any) -> Any:
        return _derived(super().subset(idxs), self)  # type: ignore[misc]

    def __add__(self: Any, other: Any) -> Any:
        return _derived(super().__add__(other), self, other)  # type: ignore[misc]

    def __radd__(self: Any, other: Any) -> Any:
        if not isinstance(other, thermo.PropertyCorrelationsPackage):
            return NotImplemented
        return _derived(thermo.PropertyCorrelationsPackage.__add__(other, self), self, other)


def _derived(package: Any, *parents: Any) -> Any:
    """Attach a package that thermo built from others: with their entries first, even if they were stored ones."""
    held = [getattr(parent, name, None) for parent in parents for name in (*NEW_PROPERTIES, "ViscosityLiquidMixture")]
    libraries = [*(obj._library for obj in held if isinstance(obj, ModelProperty)), current_library()]
    packs = tuple(dict.fromkeys(pack for library in libraries for pack in library.packs))
    attach_package(package, Library(packs), settings_of(parents[0])[1])
    return package


def extend_package(package: Any, library: Library, options: Options) -> None:
    extend(package, PackageExtension)
    _add_new_properties(package, package.constants, package.PermittivityLiquids, library, options)


def attach_package(package: Any, library: Library, options: Options) -> None:
    if isinstance(package, PackageExtension):
        return
    for name in PURE_LISTS:
        for obj in getattr(package, name) or ():
            upgrade_pure(obj, library)
    for name in ("VolumeLiquidMixture", "ViscosityLiquidMixture"):
        mixture_properties.upgrade_mixture_property(getattr(package, name), library, options)
    extend_package(package, library, options)


serializable(extended_class(PackageExtension, thermo.PropertyCorrelationsPackage))
