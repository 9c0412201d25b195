"""Properties that hold for any mixture."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from helpers import ATM
from hypothesis import assume, given
from hypothesis import strategies as st
from thermo import Chemical, Mixture

import thermo_solvmix as sm
from thermo_solvmix.properties import PROPERTIES

pytestmark = pytest.mark.filterwarnings("ignore::thermo_solvmix.RangeWarning")

LIQUIDS = ["water", "methanol", "ethanol", "acetonitrile", "glycerol", "formamide", "toluene", "anisole", "1-hexanol"]
ADAPTERS = {prop.name: prop.thermo_mixture.name for prop in PROPERTIES}

recipes = st.dictionaries(st.sampled_from(LIQUIDS), st.floats(0.001, 1.0), min_size=2, max_size=4)
temperatures = st.floats(230.0, 480.0)
properties = st.sampled_from(list(ADAPTERS))
rules = st.sampled_from(["radojkovic", "kohler", "jacob-fitzner"])


def value(recipe, prop, T, rule="radojkovic", **options):
    return getattr(sm.SolventMixture(list(recipe), rule), prop)(T, list(recipe.values()), **options)


@given(recipes, properties, temperatures, rules)
def test_order_and_traces_do_not_matter(recipe, prop, T, rule):
    expected = value(recipe, prop, T, rule)
    assert value(dict(reversed(recipe.items())), prop, T, rule) == pytest.approx(expected, rel=1e-12)
    assert value({"sodium chloride": 0.0, **recipe, "argon": 0.0}, prop, T, rule) == pytest.approx(expected, rel=1e-12)
    assert value({**recipe, "acetone": 1e-12}, prop, T, rule) == pytest.approx(expected, rel=1e-7)


@cache
def chemical(ID):
    return sm.attach(Chemical(ID))


@given(recipes, st.floats(280.0, 330.0))
def test_the_limit_is_the_pure_value(recipe, T):
    first = next(iter(recipe))
    nearly_pure, pure = {**dict.fromkeys(recipe, 1e-10), first: 1.0}, chemical(first)
    assert value(nearly_pure, "density", T) == pytest.approx(1e-3 * pure.MW / pure.VolumeLiquid(T, None), rel=1e-5)
    assert value(nearly_pure, "viscosity", T) == pytest.approx(pure.ViscosityLiquid.T_dependent_property(T), rel=1e-5)
    assert value(nearly_pure, "permittivity", T) == pytest.approx(pure.Permittivity(T), rel=5e-3)


@given(recipes, properties)
def test_value_and_slope_are_continuous_at_every_edge(recipe, prop):
    m = sm.attach(Mixture(list(recipe), zs=list(recipe.values())))
    e, adapter, h = sm.explain(m, prop), getattr(m, ADAPTERS[prop]), 1e-3
    for edge in {T for part in e.pairs for T in part.T_range or ()} | {288.15, 273.15}:
        a, b, c = (adapter(edge + d, ATM, m.zs) for d in (-h, 0, h))
        assert abs((c - b) - (b - a)) < 2e-3 * abs(c - a) + 1e-8 * b


@given(recipes, properties, temperatures, st.sampled_from([ATM, 3e5, 8e5, 2e7]))
def test_the_adapters_agree_with_solvent_mixture(recipe, prop, T, P):
    m = sm.attach(Mixture(list(recipe), zs=list(recipe.values())))
    assume(getattr(m, ADAPTERS[prop]).method == "SOLVMIX")
    m.ViscosityLiquidMixture.correct_pressure_pure = m.ThermalConductivityLiquidMixture.correct_pressure_pure = True
    found = getattr(m, ADAPTERS[prop])(T, P, m.zs)
    assert {"density": 1e-3 * m.MW / found, "heat_capacity": 1e3 * found / m.MW}.get(prop, found) == pytest.approx(
        value(recipe, prop, T, P=P), rel=1e-5
    )


@pytest.mark.parametrize(
    ("IDs", "prop", "options"),
    [
        *((["ethanol", "water", "anisole"], prop, {}) for prop in (*ADAPTERS, "excess_volume")),
        *(
            (["acetonitrile", "water"], prop, {"method": "GAGLIARDI_2007"})
            for prop in ("density", "permittivity", "excess_volume")
        ),
        *(
            (["formamide", "ethanol"], prop, {"method": "GOMEZ_MARIGLIANO_2002"})
            for prop in ("density", "viscosity", "excess_volume")
        ),
        *(
            (["THF", "acetonitrile", "DCM"], prop, {"method": "CANZONIERI_2002"})
            for prop in ("density", "viscosity", "refractive_index")
        ),
        (["methanol", "water", "acetone"], "permittivity", {"method": "ZUBER_2014", "salts": {"LiCl": 0.1}}),
        (["methanol", "water"], "permittivity", {"salts": {"LiCl": 0.1}}),
        *((LIQUIDS[:6], prop, {}) for prop in ("density", "viscosity")),
        (["methanol", "water"], "density", {"P": 2e6}),
        (["methanol", "water"], "density", {"P": 3e5}),
    ],
)
@pytest.mark.parametrize("scale", ["zs", "ws", "Vfls"])
def test_arrays_and_scalars_agree(IDs, prop, options, scale):
    random, function = np.random.default_rng(1), getattr(sm.SolventMixture(IDs), prop)
    T, fractions = random.uniform(260, 380 if "method" in options else 520, 12), random.dirichlet(np.ones(len(IDs)), 12)
    fractions[0] = np.eye(len(IDs))[0]
    one_by_one = [[function(t, **{scale: f}, **options) for f in fractions.tolist()] for t in T.tolist()]
    assert {type(v) for row in one_by_one for v in row} == {float}
    np.testing.assert_allclose(
        function(T[:, None], **{scale: fractions}, **options), one_by_one, rtol=1e-10, atol=1e-19
    )
    np.testing.assert_allclose(function(T, **{scale: fractions[1]}, **options), np.array(one_by_one)[:, 1], rtol=1e-10)
    np.testing.assert_allclose(function(T[0], **{scale: fractions}, **options), one_by_one[0], rtol=1e-10, atol=1e-19)


def test_threads_share_one_mixture():
    random = np.random.default_rng(2)
    states = [
        (float(T), [float(x), 1.0], P) for T, x in random.uniform((280, 0), (340, 1), (400, 2)) for P in (None, 2e6)
    ]
    alone, shared = (sm.SolventMixture(["2-propanol", "water"]) for _ in range(2))
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda state: shared.viscosity(state[0], state[1], P=state[2]), states))
    assert found == [alone.viscosity(T, zs, P=P) for T, zs, P in states]
