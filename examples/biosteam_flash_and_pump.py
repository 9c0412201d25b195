"""Flash 40 % methanol, cool the liquid and pump it, with BioSTEAM's own rules and with thermo_solvmix."""

import biosteam as bst

import thermo_solvmix as sm


def simulate(attached: bool) -> dict[str, float]:
    bst.main_flowsheet.set_flowsheet("attached" if attached else "stock")
    bst.settings.set_thermo(["Methanol", "Water"])
    if attached:
        sm.attach(bst.settings.thermo)

    feed = bst.Stream("feed", Methanol=4000, Water=6000, units="kg/hr", T=293.15)
    flash = bst.Flash("flash", ins=feed, V=0.1, P=101325)
    cooler = bst.HXutility("cooler", ins=flash.outs[1], T=313.15)
    pump = bst.Pump("pump", ins=cooler.outs[0], P=10e5)
    bst.main_flowsheet.create_system("plant").simulate()
    return {
        "feed density, kg/m³": feed.rho,
        "feed viscosity, mPa·s": 1e3 * feed.mu,
        "flash temperature, K": flash.outs[1].T,
        "flash duty, kW": flash.net_duty / 3600,
        "pump flow, m³/h": pump.ins[0].F_vol,
        "pump power, kW": pump.power_utility.rate,
    }


if __name__ == "__main__":
    stock, ours = simulate(False), simulate(True)
    print(f"{'':24}{'BioSTEAM':>10}{'attached':>10}")
    for label in stock:
        print(f"{label:24}{stock[label]:10.4g}{ours[label]:10.4g}")
