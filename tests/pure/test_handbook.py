"""Liquids of which thermo only estimates the density."""

import pickle

import chemicals
import numpy as np
import pytest
from thermo import Chemical, Mixture

import thermo_solvmix as sm
from thermo_solvmix.packs import bank
from thermo_solvmix.packs.library import Library, current_library
from thermo_solvmix.properties import DENSITY
from thermo_solvmix.pure import handbook
from thermo_solvmix.pure.liquid import catalog_liquid

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")


@pytest.mark.parametrize(
    ("ID", "T", "expected"),
    [
        ("7785-26-4", 293.15, 858),  # (−)-α-pinene
        ("18172-67-3", 293.15, 871),  # (−)-β-pinene
        ("benzothiophene", 305.15, 1148),
    ],
)
def test_by_every_route(ID, T, expected):
    e = sm.SolventMixture([ID]).explain("density", T, [1])
    assert e.value == pytest.approx(expected, rel=0.006) and abs(e.value - expected) < e.uncertainty
    m = pickle.loads(pickle.dumps(sm.attach(Mixture([ID, "toluene"], zs=[1, 0], T=T))))
    assert [m.rhol, sm.attach(Chemical(ID, T=T)).rhol] == pytest.approx([e.value] * 2, rel=2e-5)


def test_against_the_liquids_that_the_bank_has_measured():
    """At both ends of the measured range. The manual quotes these errors."""
    deviations, theirs = [], []
    for CAS, curve in bank.PACK.curves["density"].items():
        if handbook.is_estimated(CAS) and (point := handbook.tabulated(CAS)):
            without_rows = Library((sm.packs.Pack("", {"density": {CAS: handbook.curve_through(CAS, point)}}),))
            for T in curve.T_range:
                measured = catalog_liquid(CAS, current_library()).value(DENSITY, T)
                deviations.append(abs(catalog_liquid(CAS, without_rows).value(DENSITY, T) / measured - 1))
                if (stock := catalog_liquid(CAS, Library(()))).objects[DENSITY].method:
                    theirs.append(abs(stock.value(DENSITY, T) / measured - 1))
    assert len(deviations) > 500 and np.all(np.quantile(deviations, [0.5, 0.95]) < [0.005, 0.025])
    assert np.all(np.quantile(theirs, [0.5, 0.95]) > [0.03, 0.1])


def test_the_curves_fall_on_heating():
    sample = [CAS for CAS in chemicals.miscdata.CRC_organic_data.index[::10] if CAS in handbook.PACK.curves["density"]]
    assert len(sample) > 250
    for CAS in sample:
        liquid = catalog_liquid(CAS, current_library())
        Ts = np.linspace(270.0, max(liquid.objects.Tb or 0.0, 350.0), 12).tolist()
        assert np.all(np.diff([liquid.value(DENSITY, T) for T in Ts]) < 0), CAS


def test_own_measurements_replace_it_at_every_temperature():
    mix = sm.SolventMixture(["2-chlorothiophene"])
    before = mix.density([293.15, 353.15], [1])
    sm.load_pack(sm.fit(components=mix.CASs, property="density", T=[293.15], values=[1.01 * before[0]]).pack)
    assert sm.SolventMixture(mix.CASs).density([293.15, 353.15], [1]) == pytest.approx(1.01 * before, rel=0.002)
