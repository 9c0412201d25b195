"""A sweep of flashes on Dask's distributed scheduler. The workers never call `register()`."""

from dask.distributed import Client, LocalCluster
from thermo import ChemicalConstantsPackage, FlashVL, GibbsExcessLiquid, IdealGas

import thermo_solvmix as sm


def make_flasher() -> FlashVL:
    constants, correlations = ChemicalConstantsPackage.from_IDs(["methanol", "water"])
    liquid = GibbsExcessLiquid(correlations.VaporPressures, correlations.VolumeLiquids, correlations.HeatCapacityGases)
    return sm.attach(FlashVL(constants, correlations, IdealGas(correlations.HeatCapacityGases), liquid))


def isotherm(T: float, flasher: FlashVL) -> list[float]:
    """Densities at 0, 20, ... 100 % by mass of methanol."""
    mixture = sm.SolventMixture(["methanol", "water"])
    compositions = [mixture.fractions(T, ws=[k, 5 - k]).zs for k in range(6)]
    return [flasher.flash(T=T, P=101325.0, zs=zs).rho_mass() for zs in compositions]


def main() -> None:
    temperatures = [283.15, 293.15, 303.15, 313.15]
    # thermo's own objects keep caches that are not thread-safe: one thread a worker.
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        rows = client.gather(client.map(isotherm, temperatures, flasher=make_flasher()))
    for T, row in zip(temperatures, rows):
        print(f"{T} K:", *(f"{density:.1f}" for density in row))


if __name__ == "__main__":
    main()
