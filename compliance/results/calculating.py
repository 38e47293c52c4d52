"""Evaluating a report's documents. An editor asks for every row again at each keystroke."""

import json
from functools import lru_cache

from django.utils.translation import gettext as _

from compliance.content import Calculation
from guardband import limits
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from guardband.evaluation import prepare


def calculate(document: Json) -> Calculation:
    """The answer is shared between callers, who must not change it."""
    return _remembered(json.dumps(document))


@lru_cache(maxsize=2 * limits.REPORT_ROWS)
def _remembered(text: str) -> Calculation:
    document = json.loads(text)
    calculation = prepare(document)
    if calculation.document.is_heavy():
        message = _("This method's study is too large to work out again for each sample.")
        raise DocumentError.at(message=message)
    return Calculation(document=document, result=calculation.result())


def warnings_of(calculation: Calculation) -> list[Caution]:
    return [Caution(**warning) for warning in calculation.result["warnings"]]
