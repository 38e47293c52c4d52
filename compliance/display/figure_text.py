"""Writing calculated figures with a laboratory's decimal mark, and leaving people's words alone."""

import re

# Unicode's isolates, which keep a right-to-left name from reordering the sentence around it.
OPENS, CLOSES = "\u2068", "\u2069"
QUOTED = re.compile(f"({OPENS}[^{CLOSES}]*{CLOSES})")
# Typed into a name, these could turn round the figures that follow it.
TURNS = re.compile("[\u202a-\u202e\u2066-\u2069]")
RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u200f]")
# A figure that follows a letter is part of a name, as in Z540.3.
POINT = re.compile(r"(?<![\w.])(\d+)\.(?=\d)")
LISTING_COMMA = re.compile(r"(?<=\d),(?=\s[<>≤≥])")


def quoted(words: str) -> str:
    """People's words, set apart within a sentence that `with_mark` will be given."""
    return f"{OPENS}{TURNS.sub('', words)}{CLOSES}"


def isolated(words: str) -> str:
    return quoted(words) if RIGHT_TO_LEFT.search(words) else TURNS.sub("", words)


def with_mark(text: str, mark: str) -> str:
    def written(piece: str) -> str:
        if piece.startswith(OPENS):
            return isolated(piece)
        return piece if mark == "." else POINT.sub(r"\1,", LISTING_COMMA.sub(";", piece))

    return "".join(map(written, QUOTED.split(text)))
