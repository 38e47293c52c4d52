"""Short ways to write a conformity document."""

import re

import pytest

import guardband

SIMPLE = {"type": "simple_acceptance"}


def rule(rule_type="guarded_acceptance", band=None, **more):
    return {"type": rule_type, "guard_band": band or {"expanded_multiple": 1}, **more}


def document(**changes):
    """9 with u = 0.1 against an upper limit of 10. A change to None removes its key."""
    start = {"value": 9, "standard_uncertainty": 0.1, "specification": {"upper": 10}}
    merged = {"kind": "conformity", **start, "rule": SIMPLE, **changes}
    return {key: value for key, value in merged.items() if value is not None}


def relative(size, **more):
    return {"standard_uncertainty": None, "relative_standard_uncertainty": size, **more}


def judge(**changes):
    return guardband.evaluate(document(**changes))


def refusal(**changes):
    with pytest.raises(guardband.DocumentError) as caught:
        judge(**changes)
    (error,) = caught.value.errors
    # Only a list of allowed choices, each in quotes, may show the document's own spelling.
    assert "_" not in re.sub(r"'\w+'", "", error["message"])
    return error["path"]
