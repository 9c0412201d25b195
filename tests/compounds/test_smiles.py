import pytest

from thermo_solvmix.compounds.smiles import count_groups


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("O", {"water": 1}),
        ("CC#N", {"nitrile": 1, "methyl": 1}),
        ("CC(=O)NC", {"amide": 1, "amide_NH": 1}),
        ("c1ccncc1", {"aromatic": 5, "aromatic_N": 1}),
        ("C1CCC(CC1)CC2CC2", {"ring": 9, "methylene": 1}),
        ("C(Cl)(Cl)Cl", {"chlorine": 3, "acidic_CH": 1}),
        ("C[N+](=O)[O-]", {"nitro": 1, "hydroxyl": 0}),
    ],
)
def test_group_counts(smiles, expected):
    assert {name: count_groups(smiles)[name] for name in expected} == expected
