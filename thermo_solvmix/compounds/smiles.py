"""Counts of functional groups from a SMILES string: as much chemistry as the prediction needs, without a toolkit."""

import re
from collections import Counter
from dataclasses import dataclass, field

from .names import known_compound

_TOKEN = re.compile(r"\[[^\]]*\]|Cl|Br|[BCNOPSFI]|[bcnops]|%\d\d|\d|[=#()]|\.")
_VALENCE = {"C": 4, "N": 3, "O": 2, "S": 2, "P": 3}


@dataclass(eq=False)
class _Atom:
    """An atom other than hydrogen, with the order of its bond to each neighbour."""

    element: str
    aromatic: bool
    bonds: dict["_Atom", int] = field(default_factory=dict)
    in_ring: bool = False

    @property
    def hydrogens(self) -> int:
        """The number of hydrogens on this atom: its usual valence less its bonds, and one less in an aromatic ring."""
        return max(0, _VALENCE.get(self.element, 0) - sum(self.bonds.values()) - self.aromatic)

    @property
    def unsaturated(self) -> bool:
        return self.aromatic or max(self.bonds.values(), default=1) > 1

    def bonded(self, element: str, order: int) -> list["_Atom"]:
        """The neighbours of this element that are bound by this order."""
        return [atom for atom, bond in self.bonds.items() if atom.element == element and bond == order]

    @property
    def is_carbonyl(self) -> bool:
        return self.element == "C" and bool(self.bonded("O", 2))


def _parse(smiles: str) -> list[_Atom]:
    """The atoms other than hydrogen of a SMILES string, with their bonds and whether they lie in a ring."""
    atoms: list[_Atom] = []
    parents: dict[_Atom, _Atom | None] = {}
    branches: list[_Atom | None] = []
    open_rings: dict[str, tuple[_Atom, int]] = {}
    last = None
    order = 1
    for token in _TOKEN.findall(smiles):
        if token in "=#":
            order = 2 if token == "=" else 3
            continue
        if token == "(":
            branches.append(last)
        elif token == ")":
            last = branches.pop()
        elif token == ".":
            last = None
        elif token[0] in "%0123456789" and last is not None:
            if token in open_rings:
                other, opening_order = open_rings.pop(token)
                last.bonds[other] = other.bonds[last] = max(order, opening_order)
                _mark_ring(last, other, parents)
            else:
                open_rings[token] = (last, order)
        else:
            symbol = re.findall(r"[A-Z][a-z]?|[a-z]", token)[0]
            if symbol != "H":
                atom = _Atom(symbol.capitalize(), symbol.islower())
                if last is not None:
                    atom.bonds[last] = last.bonds[atom] = order
                parents[atom] = last
                last = atom
                atoms.append(atom)
        order = 1
    return atoms


def _mark_ring(first: _Atom, second: _Atom, parents: dict[_Atom, _Atom | None]) -> None:
    """Mark the atoms of the ring that a bond between these two closes. `parents` has the tree of the other bonds."""

    def lineage(atom: _Atom | None) -> list[_Atom]:
        return [] if atom is None else [atom, *lineage(parents[atom])]

    one = lineage(first)
    other = lineage(second)
    fork = [atom for atom in one if atom in other][:1]
    for atom in [*set(one).symmetric_difference(other), *fork]:
        atom.in_ring = True


def _carbon_group(atom: _Atom) -> str:
    """The functional group that a carbon atom counts as."""
    if atom.bonded("N", 3):
        return "nitrile"
    if atom.is_carbonyl:
        oxygens = atom.bonded("O", 1)
        if atom.bonded("N", 1):
            return "amide"
        return "acid" if any(o.hydrogens for o in oxygens) else "ester" if oxygens else "ketone"
    if atom.unsaturated:
        return "aromatic" if atom.in_ring else "alkene"
    return "ring" if atom.in_ring else {3: "methyl", 2: "methylene"}.get(atom.hydrogens, "branch")


def _group(atom: _Atom) -> str | None:
    """The functional group that an atom counts as; None if a neighbour's group accounts for it."""
    beside_carbonyl = any(neighbour.is_carbonyl for neighbour in atom.bonds)
    if atom.element == "C":
        return _carbon_group(atom)
    if atom.element == "O":
        if beside_carbonyl or any(neighbour.element != "C" for neighbour in atom.bonds):
            return None
        return "ether" if not atom.hydrogens else "hydroxyl" if atom.bonds else "water"
    if atom.element == "N":
        if atom.bonded("O", 2):
            return "nitro"
        if beside_carbonyl or atom.bonded("C", 3):
            return "amide_NH" if atom.hydrogens else None
        if atom.unsaturated or any(neighbour.unsaturated for neighbour in atom.bonds):
            return "aromatic_N"
        return "amine_NH" if atom.hydrogens else "tertiary_amine"
    if atom.element in ("S", "P"):
        return "oxo" if atom.bonded("O", 2) else "sulfur"
    return {"F": "fluorine", "Cl": "chlorine", "Br": "heavy_halogen", "I": "heavy_halogen", "Si": "silicon"}.get(
        atom.element, "other"
    )


def count_groups(smiles: str) -> Counter[str]:
    """Count the groups, the atoms other than hydrogen ("heavy"), and two special kinds of hydrogen-bond donor.

    >>> groups = count_groups("CCOC(=O)C1=CC=CC=C1O")
    >>> groups["ester"], groups["aromatic"], groups["hydroxyl"], groups["acidic_OH"], groups["heavy"]
    (1, 6, 1, 1, 12)
    """
    atoms = _parse(smiles)
    groups = Counter(group for atom in atoms if (group := _group(atom)))
    groups["heavy"] = len(atoms)
    for atom in atoms:
        halogens = sum(neighbour.element in ("F", "Cl", "Br") for neighbour in atom.bonds)
        groups["acidic_CH"] += atom.element == "C" and atom.hydrogens > 0 and halogens > 1
        if _group(atom) == "hydroxyl":
            carbon = next(iter(atom.bonds))
            groups["acidic_OH"] += carbon.unsaturated or any(beta.bonded("F", 1) for beta in carbon.bonds)
            groups["hindered_OH"] += not carbon.unsaturated and max(0, 2 - carbon.hydrogens)
    return groups


def groups_of(CAS: str) -> Counter[str]:
    """The numbers of a compound's functional groups; a pseudo-component has none."""
    found = known_compound(CAS)
    return count_groups(found.smiles) if found else Counter()
