import pytest
from hypothesis import given
from hypothesis import strategies as st

from gas.engine.substances import SUBSTANCES
from gas.tables import names
from gas.tables.names import Substance, candidates, recognise, same_component, substance_of

USUAL = {
    "methane": "CH4; ch4; CH₄; C1; C₁; METHANE; Methan; méthane; Methane (CH4); C1 - Methane",
    "ethane": "C2; C2H6; C₂H₆",
    "propane": "C3; C3H8",
    "isobutane": "iC4; i-C4; I C4; i-butane; iso-Butane; 2-methylpropane; i-C4H10; Butane, iso-",
    "n-butane": "nC4; n-C₄H₁₀; N-BUTANE; normal butane; n-Butane (C4H10); n‑Butan",
    "neopentane": "neoC5; neo-C5H12; 2,2-dimethylpropane",
    "n-decane": "nC10",
    "C6+": "C6+; C6 +; C6 plus; hexanes+; Hexanes Plus; C₆₊; C6 and heavier",
    "nitrogen": "N2; N₂; Stickstoff",
    "carbon dioxide": "CO2; CO₂; CarbonDioxide; carbon_dioxide",
    "carbon monoxide": "CO",
    "hydrogen sulphide": "H2S; hydrogen sulfide; Hydrogen Sulphide",
    "propylene": "propene; C3=; C3H6",
}


@pytest.mark.parametrize("identity", USUAL)
def test_usual_names_are_recognised(identity):
    texts = USUAL[identity].split("; ")
    assert {text: recognise(text) for text in texts} == dict.fromkeys(texts, identity)


def test_every_substance_of_the_standard_is_itself_and_no_other_is_named():
    assert {name: substance_of(name) for name in SUBSTANCES} == {
        name: Substance(name) for name in SUBSTANCES
    }
    named = {identity for it in names._MEANINGS.values() for identity in it.identities}
    assert named - names.GROUPS.keys() == set(SUBSTANCES)


def test_no_spelling_is_given_to_two_things():
    sure = {(names.spelling(it), key) for key, texts in names._sure_names() for it in texts}
    shared = {names.spelling(it) for texts, _ in names._shared_names() for it in texts}
    assert len(dict(sure)) == len(sure)
    assert not shared & dict(sure).keys()


@pytest.mark.parametrize("text", ["C4H10", "butane", "C4", "C5", "Pentane", "C6", "hexane", "C4H8"])
def test_a_name_that_fits_several_isomers_is_not_guessed(text):
    assert recognise(text) is None
    assert substance_of(text) is None
    assert len(candidates(text)) > 1


@pytest.mark.parametrize("text", ["", "Air", "O2+Ar", "Ar/O2", "iC4 + nC4", "C3-", "CO (2)", "<C3"])
def test_other_texts_are_not_known(text):
    assert not candidates(text)


def test_a_group_only_stands_as_its_alkane():
    assert substance_of("C6 plus") == Substance("n-hexane", stands_in=True)
    assert not same_component("C6+", "n-hexane")


def test_names_are_the_same_by_spelling_or_by_sure_meaning():
    assert same_component("iC4", "2-Methylpropane")
    assert same_component("FID channel", "fid-channel")
    assert same_component("C4", "c4")
    assert not any(same_component(*pair) for pair in [("CO", "CO2"), ("C4", "butane"), ("?", "!")])


@given(st.text(max_size=30) | st.text("CHNO1246+-=( )ni", max_size=8))
def test_any_text_is_at_most_one_thing(text):
    identity = recognise(text)
    assert identity is None or (candidates(text) == (identity,) and recognise(identity) == identity)
