"""A name gives the compound that was meant, a warning, or a refusal."""

import chemicals
import pytest
from helpers import cli
from thermo import Chemical, ChemicalConstantsPackage, Mixture

import thermo_solvmix as sm
from thermo_solvmix.compounds import trade_names
from thermo_solvmix.compounds.names import compound

pytestmark = pytest.mark.filterwarnings("error::thermo_solvmix.NameWarning")


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("MDEA", "C5H13NO2"), ("MEA", "C2H7NO"), ("EMC", "C4H8O3"), ("EC", "C3H4O3"), ("dmc", "C3H6O3"),
        ("AMP", "C4H11NO"),
        ("DETA", "C4H13N3"), ("TEGDME", "C10H22O5"), ("IBA", "C4H10O"), ("DMI", "C5H10N2O"), ("R718", "H2O"),
        ("R-125", "C2HF5"), ("HFO-1234ze(E)", "C3H2F4"), ("PhH", "C6H6"), ("urea", "CH4N2O"), ("NaCl", "ClNa"),
        ("CCl4", "CCl4"), ("CH2Cl2", "CH2Cl2"), ("CO2", "CO2"), ("N2", "N2"), ("WATER", "H2O"), ("furan", "C4H4O"),
        ("glycerin", "C3H8O3"), ("n-butanol", "C4H10O"), ("67-56-1", "CH4O"),
    ],
)  # fmt: skip
def test_clear_names_resolve_in_silence(name, formula):
    assert compound(name).formula == formula


def test_condensed_formulas_are_not_taken_for_their_isomers():
    assert [compound(name).name for name in ("C2H5OH", "CH3COOH")] == ["ethanol", "acetic acid"]


@pytest.mark.parametrize(
    ("name", "taken", "mentioned"),
    [
        ("DEA", "111-42-2", "diethylamine"),
        ("TEA", "121-44-8", "triethanolamine"),
        ("DME", "110-71-4", "dimethyl ether"),
        ("xylene", "95-47-6", "p-xylene"),
        ("hexanes", "110-54-3", "blend"),
        ("hydrochloric acid", "7647-01-0", "solution"),
        ("DDT", "50-29-3", "full name"),
        ("C3H8O", "540-67-0", "isomers"),
    ],
)
def test_doubtful_names_warn_with_what_they_took(name, taken, mentioned):
    with pytest.warns(sm.NameWarning, match=f"{taken}.*{mentioned}|{mentioned}.*{taken}"):
        assert sm.SolventMixture([name]).CASs == [taken]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *((name, "blend") for name in ("petroleum ether", "Petroleum Ether 40-60", "benzine", "LPG", "R410A")),
        *((name, "polymer") for name in ("PEG 400", "PEG-200", "polyethylene glycol", "polystyrene")),
        *((name, "solution") for name in ("formalin", "vinegar", "ethanol solution", "70% ethanol")),
        ("cresol", "m-cresol"),
    ],
)
def test_what_is_no_one_compound_is_refused(name, cause):
    with pytest.raises(ValueError, match=cause):
        sm.SolventMixture([name, "water"])


def test_every_listed_compound_exists():
    listed = [*trade_names.ABBREVIATIONS.values(), *trade_names.REFRIGERANTS.values()]
    listed += [
        CAS for table in (trade_names.AMBIGUOUS, trade_names.UNDECIDED) for CASs in table.values() for CAS in CASs
    ]
    listed += [CAS for CAS, _ in trade_names.STAND_INS.values()]
    assert [chemicals.CAS_from_any(CAS) for CAS in listed] == listed


def test_thermo_keeps_its_reading_and_warns():
    assert Chemical("PG").CAS == "504-63-2"
    sm.register()
    for build in (Chemical, lambda ID: Mixture([ID, "water"], zs=[0.5, 0.5]).Chemicals[0]):
        with pytest.warns(sm.NameWarning, match="1,3-propanediol.*57-55-6"):
            assert build("PG").CAS == "504-63-2"
    with pytest.warns(sm.NameWarning, match="is a blend"):
        assert ChemicalConstantsPackage.constants_from_IDs(["petroleum ether"]).CASs == ["71-43-2"]
    with pytest.warns(sm.NameWarning, match="141-43-5"), pytest.raises(ValueError, match="MEA"):
        Chemical("MEA")
    assert Mixture(["methanol", "7732-18-5"], zs=[0.5, 0.5]).CASs == ["67-56-1", "7732-18-5"]


@pytest.mark.parametrize(
    "command",
    [
        "props MEA=3 water=7 --by mass -T 25C",
        "table MEA water --by mass -T 25C",
        "pairs MEA water",
        "find MEA water -T 25C --density 1010",
    ],
)
def test_the_command_shows_full_names_and_cas_numbers(command):
    output = cli(*command.split()).stdout
    assert "ethanolamine" in output and "141-43-5" in output
