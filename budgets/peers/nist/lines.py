"""The lines of a configuration file: `key=text`, but for `correlationValue;…`."""

import re
from dataclasses import dataclass, field

from budgets.peers.draft import Draft, at, refusal
from budgets.peers.formulas import PLAIN_NUMBER, number_of
from guardband import limits
from guardband.tables.grid import quoted

LINE = re.compile(r"(correlationValue)\s*(?:;|$)(.*)|(\w+)\s*=(.*)")
VARIABLE = re.compile("variable[0-9]+")
SETTINGS = (
    *("version", "seed", "nbVar", "nbReal", "outputFile", "symmetrical"),
    *("correlation", "copula", "copulaValue", "correlationValue"),
)
MOST_LINES = limits.INPUTS + limits.EQUATIONS + 1_000


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"Line {self.number}"


@dataclass
class Config:
    variables: list[Line] = field(default_factory=list)
    expressions: list[Line] = field(default_factory=list)
    settings: dict[str, Line] = field(default_factory=dict)

    def number(self, key: str) -> float | None:
        line = self.settings.get(key)
        if not line or not line.text:
            return None
        with at(line.place):
            return number_in(line.text)

    def is_on(self, key: str) -> bool:
        line = self.settings.get(key)
        if line and line.text.lower() not in ("true", "false"):
            raise refusal(f"{line.place}: This must be true or false.")
        return bool(line and line.text.lower() == "true")


def config_of(text: str, draft: Draft) -> Config:
    if not re.search(r"^[ \t]*variable[0-9]+[ \t]*=", text.replace("\r", "\n"), re.MULTILINE):
        raise refusal(f"This is not {draft.origin}: it has no line like variable0=x;7;10;0.1.")
    lines = re.split(r"\r*\n|\r", text.rstrip(), maxsplit=MOST_LINES)
    if len(lines) > MOST_LINES:
        raise refusal(f"This has more lines than the limit of {MOST_LINES:,}.")
    if text.count(";") > 2 * limits.TABLE_ROWS:
        raise refusal(f"This has more figures than the limit of {2 * limits.TABLE_ROWS:,}.")
    config = Config()
    for number, line in enumerate(map(str.strip, lines), 1):
        if line and not line.startswith("#"):
            _take(config, number, line, draft)
    _check_counts(config)
    return config


def number_in(text: str) -> float:
    text = text.strip()
    if text.lstrip("+-") == "Inf":
        return float(text)
    if not PLAIN_NUMBER.fullmatch(text):
        hint = " Write decimals with a point." if "," in text else ""
        raise refusal(f"{quoted(text)} is not a number.{hint}")
    return number_of(text)


def _take(config: Config, number: int, text: str, draft: Draft) -> None:
    found = LINE.fullmatch(text)
    key = (found[1] or found[3]) if found else ""
    line = Line(number, (found[2] or found[4] or "").strip() if found else "")
    if VARIABLE.fullmatch(key):
        config.variables.append(line)
    elif key == "expression":
        config.expressions.append(line)
    elif key in config.settings:
        raise refusal(f"{line.place}: {key} is given twice.")
    elif key in SETTINGS:
        config.settings[key] = line
    elif config.variables and "correlation" not in config.settings:
        # It may be the rest of a variable or an expression that an editor has wrapped.
        raise refusal(f"{line.place} ({quoted(text)}) is not known. Join it or remove it.")
    else:
        draft.note(f"{line.place} ({quoted(text)}) is not used.")


def _check_counts(config: Config) -> None:
    stated, count = config.number("nbVar"), len(config.variables)
    if stated is not None and stated != count:
        raise refusal(f"The file announces {stated:g} variables, and has {count}.")
    if count > limits.INPUTS:
        raise refusal(f"This has more variables than the limit of {limits.INPUTS}.")
    if not config.expressions:
        raise refusal("The file has no line expression=, which gives the result.")
