"""Which characters a PDF made on this machine cannot show."""

import subprocess
import unicodedata
from functools import cache
from importlib.resources import files

from django.conf import settings
from fontTools.ttLib import TTFont


def unprintable(text: str) -> list[str]:
    """They would be printed as empty boxes."""
    others = {
        it for it in set(text) if ord(it) not in _own() and unicodedata.category(it)[0] in "LNPS"
    }
    installed = _installed() if others else []
    return sorted(it for it in others if not any(ord(it) in span for span in installed))


@cache
def _own() -> frozenset[int]:
    fonts = (it for name in settings.TYPEFACES for it in (files(name) / "files").iterdir())
    return frozenset(
        code for it in fonts if it.name.endswith(".ttf") for code in TTFont(it).getBestCmap()
    )


def _installed() -> list[range]:
    """Asked each time, so that a warning goes when a font is added. Unknown counts as all."""
    try:
        listed = subprocess.run(
            ["fc-list", "--format", "%{charset}\n"], capture_output=True, check=True, timeout=10
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return [range(0x110000)]
    spans = (each.split(b"-") for each in set(listed.split()))
    return [range(int(ends[0], 16), int(ends[-1], 16) + 1) for ends in spans]
