"""The names that chromatographs and certificates give to the components of natural gas."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

LONGEST = 200
# By the number of carbon atoms, from 4.
STEMS = "but pent hex hept oct non dec undec dodec tridec tetradec pentadec"
ALKANES = {carbons: f"{stem}ane" for carbons, stem in enumerate(STEMS.split(), 4)}
# Each substance by its name in ISO 6976, with its other names. The n-alkanes' follow a rule.
OTHER_NAMES = {
    "methane": "CH4; C1; C1H4; metano; methaan",
    "ethane": "C2H6; C2; etano; ethaan",
    "propane": "C3H8; C3; nC3; n-propane; propano; propaan",
    "isobutane": "2-methylpropane; methylpropane",
    "isopentane": "2-methylbutane; methylbutane",
    "neopentane": "2,2-dimethylpropane; dimethylpropane",
    "2-methylpentane": "isohexane; 2-MP; 2-MC5",
    "3-methylpentane": "3-MP; 3-MC5",
    "2,2-dimethylbutane": "neohexane; 2,2-DMB; 2,2-DMC4",
    "2,3-dimethylbutane": "2,3-DMB; 2,3-DMC4",
    "ethylene": "ethene; C2H4; C2=",
    "propylene": "propene; C3H6; C3=",
    "1-butene": "but-1-ene; butene-1; 1-C4H8; 1-C4=",
    "cis-2-butene": "cis-but-2-ene; c-2-butene; cis-butene-2; (Z)-2-butene; (Z)-but-2-ene; c-2-C4=",
    "trans-2-butene": (
        "trans-but-2-ene; t-2-butene; trans-butene-2; (E)-2-butene; (E)-but-2-ene; t-2-C4="
    ),
    "isobutylene": "isobutene; i-butene; i-butylene; 2-methylpropene; i-C4H8; iC4=",
    "1-pentene": "pent-1-ene; pentene-1; 1-C5=",
    "propadiene": "allene; 1,2-propadiene",
    "1,2-butadiene": "buta-1,2-diene; butadiene-1,2; 1,2-C4H6",
    "1,3-butadiene": "buta-1,3-diene; butadiene-1,3; 1,3-C4H6; 1,3-BD",
    "acetylene": "ethyne; C2H2",
    "cyclopentane": "cyclo-C5; cyC5",
    "methylcyclopentane": "MCP",
    "ethylcyclopentane": "",
    "cyclohexane": "cyclo-C6; cyC6",
    "methylcyclohexane": "MCH",
    "ethylcyclohexane": "",
    "benzene": "C6H6; Benzol",
    "toluene": "methylbenzene; C7H8; Toluol",
    "ethylbenzene": "",
    "o-xylene": "ortho-xylene; 1,2-dimethylbenzene; o-Xylol",
    "methanol": "methyl alcohol; CH3OH; CH4O; MeOH",
    "methanethiol": "methyl mercaptan; CH3SH; CH4S; MeSH",
    "hydrogen": "H2; Wasserstoff; hydrogène; hidrógeno; waterstof",
    "water": "H2O; water vapour; water vapor; Wasser",
    "hydrogen sulphide": "H2S; Schwefelwasserstoff",
    "ammonia": "NH3; Ammoniak",
    "hydrogen cyanide": "HCN",
    "carbon monoxide": "CO; Kohlenmonoxid; Kohlenstoffmonoxid; monoxyde de carbone",
    "carbonyl sulphide": "COS; OCS",
    "carbon disulphide": "CS2",
    "helium": "He; helio",
    "neon": "Ne",
    "argon": "Ar",
    "nitrogen": "N2; Stickstoff; azote; nitrógeno; stikstof",
    "oxygen": "O2; Sauerstoff; oxygène; oxígeno; zuurstof",
    "carbon dioxide": (
        "CO2; Kohlendioxid; Kohlenstoffdioxid; dioxyde de carbone; dióxido de carbono; kooldioxide"
    ),
    "sulphur dioxide": "SO2",
}
BRANCHED = {"isobutane": (4, "i iso"), "isopentane": (5, "i iso"), "neopentane": (5, "neo")}
ISOMERS = {
    4: ["isobutane"],
    5: ["isopentane", "neopentane"],
    6: ["2-methylpentane", "3-methylpentane", "2,2-dimethylbutane", "2,3-dimethylbutane"],
}
# Names that fit several substances, not all of which need be among the 60.
SHARED_NAMES = {
    "butene; butylene; C4H8; C4=": "1-butene; cis-2-butene; trans-2-butene; isobutylene",
    "2-butene; but-2-ene": "cis-2-butene; trans-2-butene",
    "butadiene; C4H6": "1,2-butadiene; 1,3-butadiene",
    "C3H4": "propadiene",
    "pentene; C5=": "1-pentene",
    "C5H10": "1-pentene; cyclopentane",
    "C6H12": "methylcyclopentane; cyclohexane",
    "C7H14": "ethylcyclopentane; methylcyclohexane",
    "C8H16": "ethylcyclohexane",
    "C8H10": "ethylbenzene; o-xylene",
    "xylene": "o-xylene",
    "methylpentane; iC6": "2-methylpentane; 3-methylpentane",
    "dimethylbutane": "2,2-dimethylbutane; 2,3-dimethylbutane",
}
# Peaks that sum up several substances, with the one that usually stands for each.
GROUPS = {
    group: f"n-{alkane}"
    for carbons, alkane in ALKANES.items()
    for group in (f"C{carbons}+", f"{alkane}s")
}
EVERY_SUBSTANCE = sorted([*OTHER_NAMES, *(f"n-{alkane}" for alkane in ALKANES.values())])
BETWEEN_NAMES = re.compile(r"[ (\[/,]+")


@dataclass(frozen=True)
class Substance:
    """If it only `stands_in` for a group of substances, the user must be shown the choice."""

    name: str
    stands_in: bool = False


def recognise(text: str) -> str | None:
    """A substance's name in ISO 6976, or a group's like `C6+`. None if unknown or ambiguous."""
    found = _meaning(text)
    return found.identities[0] if found and found.is_sure else None


def candidates(text: str) -> tuple[str, ...]:
    """All that the text may stand for: `C4` gives both butanes, and their sum."""
    found = _meaning(text)
    return found.identities if found else ()


def substance_of(name: str) -> Substance | None:
    identity = recognise(name)
    if identity in GROUPS:
        return Substance(GROUPS[identity], stands_in=True)
    return Substance(identity) if identity else None


def counted_as(name: str, notes: list[str]) -> dict[str, Any]:
    """A component's keys in a document. A substance that only stands in for it gets a note."""
    substance = substance_of(name)
    if substance and substance.stands_in:
        notes.append(f"{name} is counted as {substance.name}. Check that this suits the gas.")
    is_other = substance and substance.name != name
    return {"name": name} | ({"substance": substance.name} if substance and is_other else {})


def standing_in(entries: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """The substances of a document's components, where they are not just another name."""
    return {
        each["name"]: substance
        for each in entries
        if (substance := each.get("substance")) and not same_component(substance, each["name"])
    }


def same_component(a: str, b: str) -> bool:
    """Whether they are spelled alike, or are sure names of one thing."""
    if spelling(a) == spelling(b):
        return bool(spelling(a))
    return recognise(a) is not None and recognise(a) == recognise(b)


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    """A name's letters and digits. The signs in C6+, C3= and C5- count, and become words."""
    plain = unicodedata.normalize("NFKD", text).casefold().strip()
    plain = re.sub(r"(?<=\d)[-−–]$", "minus", plain).replace("+", "plus").replace("=", "ene")
    # “CO (2)” and “CO.2” are how programs name a second column for CO.
    plain = re.sub(r"[(#.] ?(\d+)\)?$", r"no\1", plain)
    plain = re.sub("[>≥]", "over", re.sub("[<≤]", "under", plain))
    return re.sub(r"[\W_]", "", plain).replace("sulf", "sulph")


@dataclass(frozen=True)
class _Meaning:
    identities: tuple[str, ...]
    is_sure: bool


@lru_cache(maxsize=4096)
def _meaning(text: str) -> _Meaning | None:
    if len(text) > LONGEST:
        return None
    if whole := _looked_up(text):
        return whole
    # Two names of one thing, as in “n-Butane (C4H10)”. In “Ar/O2” they do not agree.
    for gap in BETWEEN_NAMES.finditer(text):
        first, second = _looked_up(text[: gap.start()]), _looked_up(text[gap.end() :])
        if first and second and (both := [x for x in first.identities if x in second.identities]):
            return _Meaning(tuple(both), first.is_sure or second.is_sure)
    return None


def _looked_up(text: str) -> _Meaning | None:
    word = spelling(text)
    # German and the Nordic languages leave the last e off methane and its kin.
    longer = f"{word}e" if word.endswith(("an", "en")) else word
    return _MEANINGS.get(word) or _MEANINGS.get(longer)


def _of_alkane(carbons: int) -> list[str]:
    alkane = ALKANES[carbons]
    return [alkane, f"C{carbons}", f"C{carbons}H{2 * carbons + 2}"]


def _prefixed(carbons: int, prefixes: str) -> list[str]:
    """Lists that sort by name put the prefix last: “Butane, iso-”."""
    pairs = [(prefix, name) for prefix in prefixes.split() for name in _of_alkane(carbons)]
    return [text for prefix, name in pairs for text in (prefix + name, name + prefix)]


def _sure_names() -> Iterator[tuple[str, list[str]]]:
    for substance, names in OTHER_NAMES.items():
        yield substance, [substance, *filter(None, names.split("; "))]
    for substance, (carbons, prefixes) in BRANCHED.items():
        yield substance, _prefixed(carbons, prefixes)
    for carbons, alkane in ALKANES.items():
        sums = [f"{alkane}s", f"C{carbons}s"]
        yield f"n-{alkane}", _prefixed(carbons, "n normal")
        yield f"{alkane}s", [*sums, *(f"total {name}" for name in sums)]
        starts = [*_of_alkane(carbons), *sums]
        ends = ("+", " and heavier", " and higher", " & heavier")
        yield f"C{carbons}+", [start + end for start in starts for end in ends]


def _shared_names() -> Iterator[tuple[list[str], list[str]]]:
    for names, substances in SHARED_NAMES.items():
        yield names.split("; "), substances.split("; ")
    for carbons, alkane in ALKANES.items():
        sums = [f"{alkane}s", f"C{carbons}+"]
        yield _of_alkane(carbons), [f"n-{alkane}", *ISOMERS.get(carbons, []), *sums]


_MEANINGS = {
    spelling(name): _Meaning(tuple(identities), is_sure=False)
    for names, identities in _shared_names()
    for name in names
} | {
    spelling(name): _Meaning((identity,), is_sure=True)
    for identity, names in _sure_names()
    for name in names
}
