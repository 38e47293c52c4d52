"""What the headings of a peak table say."""

import re
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from gas.tables.sheet import COMPONENT
from guardband.dates import readings_of
from guardband.hints import gettext_noop as _
from guardband.tables.columns import LONGEST_HEADING, Column, Holds, bare
from guardband.tables.summaries import Likeness, likeness


class Measure(Enum):
    """What a number says of a peak, in a message's words."""

    AREA = "areas"
    HEIGHT = "heights"
    RESPONSE = "responses"
    PERCENT = "percentages of the total"
    AMOUNT = "amounts"
    OTHER = "retention times or the like"
    UNSTATED = "numbers"


RESPONSE = Column("response", _("Response"))
RUN = Column(
    "run",
    _("Run"),
    "runs, injection, inj, replicate, rep, repeat, analysis, cycle, measurement, Lauf, Injektion, "
    "Messung, inyección",
    Holds.TEXT,
)
SAMPLE = Column(
    "sample",
    _("Sample"),
    "sample description, sample point, injection name, stream, cylinder, bottle, mixture, Probe, "
    "Probenname, échantillon, muestra, campione, monster",
    Holds.TEXT,
)
TYPE = Column("type", _("Sample type"), "injection type, run type, Probentyp", Holds.TEXT)
TIME = Column(
    "time",
    _("Time of the run"),
    "date, date time, date and time, timestamp, injection time, injection date, inj time, "
    "inject time, injection date time, injection acquired date, date acquired, acquired, acq time, "
    "acq date, run time, analysis time, analysis date, sample time, Datum, Zeit, Uhrzeit, fecha",
    Holds.TEXT,
)
FILE = Column("file", _("Data file"), "chromatogram, result file, Datei", Holds.TEXT)
CHANNEL = Column("channel", _("Detector"), "signal name, signal description, Kanal", Holds.TEXT)
# Known to be neither a peak nor a sign of which sample was run.
ASIDE = Column(
    "aside",
    "",
    "vial, position, location, operator, analyst, user, method, instrument, comment, comments, "
    "remark, remarks, note, notes, status, unit, units, line, seq line, index, injection volume, "
    "inj vol, dilution, multiplier, pressure, sample pressure, temperature, cas, formula, "
    "Bemerkung, Einheit",
    Holds.TEXT,
)
ROLES = (RUN, SAMPLE, TYPE, TIME, FILE, CHANNEL, COMPONENT, ASIDE)

_SIGNAL = r"(?:\d+ ?)?(?:[µμumnpf][AV]|counts?|cts)"
_AREA_UNIT = rf"{_SIGNAL} ?[*·.×x ]? ?(?:s|sec|min)"
# The first that fits counts, so “Area %” and “Response factor” are not responses.
_MEASURES = {
    Measure.OTHER: r"r\.? ?t|t ?r|rrt|ret(?:ention)?\.? ?(?:times?|index)|retention\w*|width"
    r"|a?symm?(?:etry)?|tailing|resolution|plates|s/n|r?rf|(?:response )?factor|molar mass"
    r"|(?:area|amt|amount) ?/ ?(?:height|area|amount)|area ratio|(?:start|end) time"
    r"|peak (?:start|end)|Breite",
    Measure.PERCENT: r"(?:area|height|fläche\w*)[ (\[-]*(?:%|percent|pct)|% ?(?:area|height)"
    r"|(?:rel(?:ative)?|norm(?:ali[sz]ed)?|percent)\.? ?(?:area|height)",
    Measure.AMOUNT: r"amounts?|amt|conc(?:entrations?)?|(?:mole?|vol|wt|norm) ?-?%|%|pp[mb]v?"
    r"|[cmµμu]?mol/mol|mole? (?:fractions?|percent)|Menge|Gehalt|Konzentration",
    Measure.AREA: r"(?:peak ?)?(?:areas?|fl(?:ä|ae?)chen?)|aires?|áreas?",
    Measure.HEIGHT: r"(?:peak ?)?(?:heights?|h(?:ö|oe?)hen?)|hauteurs?|alturas?",
    Measure.RESPONSE: r"responses?|signal|counts",
}
_UNITS = {_AREA_UNIT: Measure.AREA, r"[µμumnpf][AV]": Measure.HEIGHT, "min|s|sec": Measure.OTHER}


def _word(pattern: str) -> re.Pattern[str]:
    """With no letter before or after, unless that end of it is a sign."""
    return re.compile(rf"(?:(?<![^\W\d])|(?=%))(?:{pattern})(?:(?![^\W\d])|(?<=%))", re.IGNORECASE)


_MEASURE_WORDS = {measure: _word(pattern) for measure, pattern in _MEASURES.items()}
_UNIT = re.compile(
    rf"[(\[] ?({_AREA_UNIT}|{_SIGNAL}|min|s|sec|a\.? ?u\.?) ?[)\]]"
    rf"|(?:^|[ ,/])({_AREA_UNIT}|[µμmp][AV])(?= |$)",
    re.IGNORECASE,
)
_DETECTOR = _word(
    r"(?:(?:front|back|aux) )?(?:FID|[µμu]?TCD|WLD|PDHID|BID|FPD|SCD) ?\d?(?: ?[A-D])?"
    r"|channel ?[A-D1-4]|ch\.? [A-D]"
)
_QUANTITY = re.compile(r"(?<![\w.,-])\d[\d.,]* ?(?:mol ?%|%|ppm)", re.IGNORECASE)
_COUNTER = _word(
    r"(?:run|inj(?:ection)?|rep(?:licate|eat)?|analysis|cycle|measurement|lauf|injektion|messung)"
    r"[ .:#-]*(?:(?:no|nr|number)[ .:]*)?(\d{1,9})(?: of \d+)?"
)
_NUMBER = re.compile(r"(?:#|no\.?|nr\.?|r)? ?(\d{1,9})(?:\.|[.,]0+)?", re.IGNORECASE)
_CLOCK = re.compile(r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?", re.IGNORECASE)
_STATISTIC = re.compile(
    r"(?:rel(?:ative)?)?(?:r?sd|cv|std?dev|sem|min|max|minimum|maximum|range|count|anzahl|mw|ø|xbar)"
)
_EDGES = " ,;:/|.-–"


@dataclass(frozen=True)
class Heading:
    """`name` is what is left without the words for the measure and its unit."""

    name: str
    measure: Measure = Measure.UNSTATED
    unit: str = ""


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading:
    name = " ".join(text[:LONGEST_HEADING].replace("_", " ").split())
    name = re.sub(r"(?<=[a-z\d])(?=Area|Height)", " ", name)
    found = _UNIT.search(name)
    unit = (found[1] or found[2]) if found else ""
    name = _UNIT.sub(" ", name)
    # The 5 % in a sample's name does not make its column one of amounts.
    searched = _QUANTITY.sub("", name)
    stated = [measure for measure, words in _MEASURE_WORDS.items() if words.search(searched)]
    for measure in stated:
        name = _MEASURE_WORDS[measure].sub(" ", name)
    stated += [it for form, it in _UNITS.items() if re.fullmatch(form, unit, re.IGNORECASE)]
    return Heading(_tidy(name), stated[0] if stated else Measure.UNSTATED, unit)


@lru_cache(maxsize=4096)
def role_of(text: str) -> Column | None:
    word = bare(re.sub(r"[(\[].*", "", text[:LONGEST_HEADING]))
    for spelled in filter(None, (word, re.sub("(?:name|id|no|nr|number|num)$", "", word))):
        if role := next((it for it in ROLES if it.rank(spelled) is not None), None):
            return role
    return None


def is_numbering(text: str) -> bool:
    """Whether it heads the numbers of rows."""
    return text == "#" or bool(re.fullmatch("(?:peak|pk)?(?:no|nr|num|number|id)?", bare(text)))


def split_detector(name: str) -> tuple[str, str]:
    """`Propane (FID)` is propane, on the FID."""
    found = _DETECTOR.search(name)
    return (_tidy(_DETECTOR.sub(" ", name)), bare(found[0])) if found else (name, "")


def is_summary(text: str, follows_one: bool = False) -> bool:
    """Whether it names a mean or the like. Only after such a one is `s` or `n` a statistic."""
    name = heading_of(text).name
    if likeness(name) == Likeness.SURE or name == "x̄" or _STATISTIC.fullmatch(bare(name)):
        return True
    return follows_one and bare(name) in ("n", "s", "u", "std", "se")


def run_number(name: str) -> int | None:
    found = _NUMBER.fullmatch(name) or _COUNTER.search(name.replace("_", " "))
    return int(found[1]) if found else None


def without_counter(name: str) -> str:
    """`Gas A, run 2` is a run of Gas A."""
    spaced = name.replace("_", " ")
    return _tidy(_COUNTER.sub(" ", spaced)) if _COUNTER.search(spaced) else name


@lru_cache(maxsize=4096)
def sample_in(run_name: str) -> str:
    """What a run's name says besides its number or time, and so may say of its sample."""
    rest = without_counter(run_name)
    return "" if _NUMBER.fullmatch(rest) or _CLOCK.fullmatch(rest) or readings_of(rest) else rest


def _tidy(name: str) -> str:
    words = re.sub(r"[(\[][ ,./-]*[)\]]", " ", name).split()
    tidy = " ".join(words).strip(_EDGES)
    # The minus in “C5-” is a part of the name.
    return f"{tidy}-" if words and re.search(r"^C\d+-$", words[-1]) else tidy
