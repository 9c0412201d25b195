"""What the adapters need of thermo's internals."""

import re
from functools import reduce
from importlib import import_module

import thermo

from ..errors import IncompatibleThermoError

TESTED_VERSION = "0.6.1"

_NEEDED = {
    "thermo.serialize": ["object_lookups", "JsonOptEncodable"],
    "thermo.coolprop": ["has_CoolProp"],
    "thermo.utils": [
        *(
            f"MixtureProperty.{name}"
            for name in ("mixture_property", "calculate", "_custom_as_json", "_custom_from_json")
        ),
        *(
            f"TDependentProperty.{name}"
            for name in ("_calculate_extrapolate", "extrapolate_derivative", "__getstate__")
        ),
        *(f"TPDependentProperty.{name}" for name in ("TP_dependent_property", "TP_or_T_dependent_property")),
    ],
    "thermo.volume": ["VolumeLiquid.calculate_P", "VolumeLiquidMixture.pure_references"],
    "thermo.viscosity": ["ViscosityLiquid.calculate_P", "ViscosityLiquidMixture.pure_references"],
    "thermo.interface": ["SurfaceTensionMixture.pure_references"],
    "thermo.heat_capacity": ["HeatCapacityLiquidMixture.pure_references"],
    "thermo.thermal_conductivity": ["ThermalConductivityLiquidMixture.pure_references"],
    "thermo.mixture": [
        "Mixture.set_constants",
        "Mixture.set_TP_sources",
        "Mixture.set_property_package",
        "Mixture.flash_caloric",
        "Mixture.set_chemical_constants",
    ],
    "thermo.chemical": ["Chemical.set_TP_sources", "search_chemical"],
    "thermo.chemical_package": [
        "CAS_from_any",
        "PropertyCorrelationsPackage.subset",
        "PropertyCorrelationsPackage.mixture_correlations",
    ],
    "thermo.phases": [f"GibbsExcessLiquid.{name}" for name in ("transfer_data", "V", "dV_dT", "d2V_dT2", "Vms_sat")],
    "thermo.flash": ["Flash._finish_initialization_base", "FlashVL.flash_2P", "FlashVL.phases_at_TP_binary"],
}


def differences() -> list[str]:
    """How the installed thermo differs from what the adapters need; empty if it does not."""
    found = []
    # Later patch releases are let through to the check of their internals.
    if not re.match(r"0\.6\.[1-9]", thermo.__version__):
        found.append("it is older, or of another release series")
    for module, paths in _NEEDED.items():
        for path in paths:
            try:
                reduce(getattr, path.split("."), import_module(module))
            except (ImportError, AttributeError):
                found.append(f"{module}.{path} is missing")
    return found


def check_thermo() -> None:
    found = differences()
    if found:
        raise IncompatibleThermoError(
            f"thermo_solvmix works with thermo {TESTED_VERSION}, and thermo {thermo.__version__} "
            f"differs: {'; '.join(found[:4])}. Nothing was changed."
        )
