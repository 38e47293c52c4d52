import csv
import io
import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from gas.tables.certificates import read_certificate
from gas.tables.peaks import read_peaks
from guardband.errors import DocumentError
from guardband.tables.importers import import_document
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from tests.gas.tables.peak_reading import WANTED, answered, responses

SPELLINGS = {
    "methane": ["CH4", "C1", "Methane"],
    "carbon dioxide": ["CO₂", "carbon dioxide"],
    "isobutane": ["iC4", "i-Butane"],
    "neopentane": ["neo-C5", "2,2-dimethylpropane"],
    "C6+": ["C6+", "Hexanes plus"],
}
WORDS = [
    *("CH4", "C2", "nC4", "C4", "Air", "Component", "Run", "Run 1", "Sample", "Std", "Area", "RT"),
    *(
        "Height",
        "Mean",
        "Total",
        "FID",
        "mol %",
        "%",
        "U",
        "U (k=2)",
        "k",
        "x",
        "u(x)",
        "y",
        "u(y)",
    ),
    *(
        "Unit",
        "ppm",
        "balance",
        "n.d.",
        "",
        "",
        "",
        "1",
        "1",
        "2",
        "0",
        "-1",
        "2.5",
        "1,234",
        "5 %",
    ),
    *("2 ± 1 ppm", "1e308", "1e-320"),
]
READERS = [
    lambda reading: read_peaks(reading, WANTED).responses,
    lambda reading: [it.standard_uncertainty for it in read_certificate(reading)],
    *(
        lambda reading, kind=kind: import_document(kind, reading)
        for kind in ("gas_calibration", "gas_composition", "gas_properties")
    ),
]


def in_rows(areas, runs, extras):
    yield ["Run", "Sample"][: 1 + extras] + list(areas)
    for run in runs:
        yield [run + 1, "Gas A"][: 1 + extras] + [own[run] for own in areas.values()]
    if extras:
        yield ["Mean", ""] + [own[0] for own in areas.values()]


def in_columns(areas, runs, extras):
    yield [
        "Component",
        *["RT"] * extras,
        *(f"Injection {run + 1}" for run in runs),
        *["SD"] * extras,
    ]
    for name, own in areas.items():
        yield [name, *[3] * extras, *(own[run] for run in runs), *[7] * extras]


def by_peak(areas, runs, extras):
    yield [*["Height"] * extras, "Area", "Peak name", "Run"]
    for name, own in areas.items():
        yield from ([*[9] * extras, own[run], name, run + 1] for run in runs)


def by_report(areas, runs, extras):
    for run in sorted(runs):
        yield from [["Sample name:", "Gas A"]] * extras
        yield ["Name", "Area", *["Area %"] * extras]
        yield from ([name, own[run], *[20] * extras] for name, own in areas.items())


@st.composite
def peak_tables(draw):
    """Each component's areas, the bytes of some layout of them, and its decimal mark."""
    count, places = draw(st.integers(1, 5)), draw(st.integers(0, 3))
    area = st.integers(2_000, 99_999_999).map(lambda whole: whole / 10**places + 200)
    chosen = draw(st.lists(st.sampled_from(list(SPELLINGS)), min_size=2, unique=True))
    texts = {
        name: [f"{it:.{places}f}" for it in draw(st.lists(area, min_size=count, max_size=count))]
        for name in chosen
    }
    mark, separator = draw(st.sampled_from(".,")), draw(st.sampled_from(",;\t"))
    areas = {
        draw(st.sampled_from(SPELLINGS[name])): [it.replace(".", mark) for it in own]
        for name, own in texts.items()
    }
    layout = draw(st.sampled_from([in_rows, in_columns, by_peak, by_report]))
    lines = [["Natural gas, line 2"], []] * draw(st.booleans())
    lines += layout(areas, draw(st.permutations(range(count))), draw(st.booleans()))
    margin, text = [""] * draw(st.booleans()), io.StringIO()
    csv.writer(text, delimiter=separator).writerows([*margin, *line] for line in lines)
    expected = {name: list(map(float, texts[name])) for name in sorted(texts)}
    return expected, text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-16"]))), mark


@settings(max_examples=100)
@given(peak_tables())
def test_every_layout_of_the_same_runs_gives_the_same_responses(table):
    expected, data, mark = table
    assert responses(data, list(expected), decimal="point" if mark == "." else "comma") == expected
    with suppress(Question):
        assert responses(data, list(expected)) == expected


@settings(max_examples=150)
@given(
    st.sampled_from(READERS),
    st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=6),
    st.sampled_from(";\t "),
    st.integers(0, 5),
)
def test_noise_gives_a_result_or_a_refusal_whatever_is_answered(reader, rows, separator, pick):
    data, options = "\n".join(map(separator.join, rows)).encode(), {}
    with suppress(DocumentError):
        for _ in range(40):
            try:
                assert json.dumps(reader(Reading(data, Options.read(options))), allow_nan=False)
                return
            except Question as asked:
                options = answered(options, asked, asked.choices[pick % len(asked.choices)])
        raise AssertionError(f"The questions do not end: {options}")
