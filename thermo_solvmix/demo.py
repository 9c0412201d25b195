"""Stock thermo, the plugin and the measured values side by side: `python -m thermo_solvmix.demo`."""

from tabulate import tabulate
from thermo import ChemicalConstantsPackage, FlashVL, GibbsExcessLiquid, IdealGas, Mixture

import thermo_solvmix as sm


def calculate(IDs: list[str], ws: list[float], T: float) -> dict[str, tuple[float | None, float | None]]:
    """An ordinary thermo script: each property from a `Mixture` and from a flash."""
    mixture = Mixture(IDs, ws=ws, T=T)
    constants, correlations = ChemicalConstantsPackage.from_IDs(IDs)
    liquid = GibbsExcessLiquid(correlations.VaporPressures, correlations.VolumeLiquids, correlations.HeatCapacityGases)
    flasher = FlashVL(constants, correlations, IdealGas(correlations.HeatCapacityGases), liquid)
    state = flasher.flash(T=T, P=101325.0, zs=mixture.zs)
    has_permittivity = hasattr(mixture, "permittivity")
    return {
        "density, kg/m3": (mixture.rho, state.rho_mass()),
        "viscosity, mPa s": (1e3 * mixture.mu, 1e3 * state.mu()),
        "permittivity": (mixture.permittivity, state.liquid0.permittivity()) if has_permittivity else (None, None),
    }


CASES = (
    (["acetonitrile", "water"], [0.5, 0.5], 298.15, {"density, kg/m3": 891.7, "permittivity": 55.69}, "Gagliardi 2007"),
    (["methanol", "water"], [0.4, 0.6], 293.15, {"density, kg/m3": 934.5, "viscosity, mPa s": 1.84}, "CRC Handbook"),
)


def boiling() -> None:
    IDs = ["ethanol", "water"]
    zs = [0.1, 0.9]
    P = 101325.0
    stock = Mixture(IDs, zs=zs, P=P).Tbubble
    with sm.registered():
        ours = Mixture(IDs, zs=zs, P=P).Tbubble
    flashed = sm.flasher(IDs).flash(P=P, VF=0.0, zs=zs).T
    print("\nethanol + water, 10% by mole, 1 atm")
    rows = [
        ["boiling point, K", "Mixture", stock, ours, 359.6],
        ["boiling point, K", "sm.flasher", None, flashed, 359.6],
    ]
    print(tabulate(rows, ["", "", "stock thermo", "plugin", "measured"], floatfmt=".4g", missingval="none"))


def main() -> None:
    boiling()
    for IDs, ws, T, measured, source in CASES:
        stock = calculate(IDs, ws, T)
        with sm.registered():
            ours = calculate(IDs, ws, T)
        rows = [
            [name, route, stock[name][k], ours[name][k], value]
            for name, value in measured.items()
            for k, route in enumerate(("Mixture", "flash"))
        ]
        print(f"\n{' + '.join(IDs)}, {ws[0]:.0%} by mass, {T - 273.15:.0f} C")
        print(
            tabulate(
                rows, ["", "", "stock thermo", "plugin", f"measured ({source})"], floatfmt=".4g", missingval="none"
            )
        )


if __name__ == "__main__":
    main()
