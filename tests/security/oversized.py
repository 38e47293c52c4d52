"""Documents, tables and typing that are over a limit, each with the words that must refuse it."""

import json
from functools import cache

from tests.security import bombs

INPUT = {"symbol": "x", "value": 1, "components": [{"name": "a", "standard_uncertainty": 1}]}
UNPACKED, ROWS, CELLS = "limit of 100 MB", "limit of 200,000", "limit of 2,000,000"


def budget(**changes):
    usual = {"kind": "budget", "model": ["y = x"], "measurands": [{"symbol": "y"}]}
    return lambda: json.dumps(usual | {"inputs": [INPUT]} | changes).encode()


def named(key, count, **more):
    return [{key: f"x{number}", **more} for number in range(count)]


def text_table(rows, line=b"T,1,2,3,4\n"):
    return lambda: b"Target,S1A1,S1A2,S2A1,S2A2\n" + line * rows


DOCUMENTS = {
    "JSON 65 deep": (lambda: b"[" * 65 + b"]" * 65, "limit of 64 levels"),
    "JSON 4,000,000 deep": (lambda: b"[" * 4_000_000 + b"]" * 4_000_000, "limit of 64 levels"),
    "501 inputs": (budget(inputs=named("symbol", 501, value=1)), "limit of 500"),
    "501 equations": (budget(model=[f"y{it} = x" for it in range(501)]), "limit of 500"),
    "10,001 points": (budget(points=named("name", 10_001)), "limit of 10,000"),
    "10,000,001 trials": (budget(monte_carlo={"trials": 10**7 + 1}), "limit of 10,000,000"),
    "1e7 trials at 10,000 points": (
        budget(points=named("name", 10_000), monte_carlo={"trials": 10**7}),
        "limit of 5,000,000,000",
    ),
    "200,001 readings": (budget(inputs=[{"symbol": "x", "readings": [1] * 200_001}]), ROWS),
    "2,000,000 empty inputs": (budget(inputs=[{}] * 2_000_000), "limit of 500"),
}

TABLES = {
    what: (cache(make), words)
    for what, (make, words) in {
        "200,001 rows": (text_table(200_001), ROWS),
        "4,000,000 rows": (text_table(4_000_000, b"1\n"), ROWS),
        "9,000,000 cells": (text_table(1_000, b"," * 9_000 + b"1\n"), CELLS),
        "xlsx of 3 GB": (lambda: bombs.swollen("xlsx", bombs.SHEET), UNPACKED),
        "ods of 3 GB": (lambda: bombs.swollen("ods", bombs.CONTENT), UNPACKED),
        "xlsx of 3 GB that claims 1 kB": (
            lambda: bombs.swollen("xlsx", bombs.SHEET, 999),
            UNPACKED,
        ),
        "ods of 3 GB that claims 1 kB": (
            lambda: bombs.swollen("ods", bombs.CONTENT, 999),
            UNPACKED,
        ),
        "xlsx with a cell at XFD1048576": (bombs.far_cell, ROWS),
        "ods with a row repeated 1e9 times": (bombs.repeated_row, ROWS),
        "ods with a text repeated to 150 MB": (bombs.repeated_text, UNPACKED),
        "xlsx of 300,000 rows": (bombs.long_xlsx, ROWS),
        "ods of 300,000 rows": (bombs.long_ods, ROWS),
        "xlsx with 9,000,000 styles": (bombs.many_styles, "limit of 1,000,000"),
        "xlsx nested 4,000,000 deep": (bombs.deep_sheet, "damaged"),
        "xlsx with one sheet 5,000 times": (bombs.same_sheet_again, "damaged"),
    }.items()
}


def records():
    """Each has the API's route, a body and the words."""
    one_item, many_items = [{"rows": [{}] * 2_001}], [{"rows": [{}] * 2_000}] * 100
    return {
        "2,001 report rows": ("reports", {"items": one_item}, "limit of 2,000"),
        "100 items of 2,000 rows": ("reports", {"items": many_items}, "limit of 2,000"),
        "200,001 QC rows": ("qc-rows", {"rows": [{}] * 200_001}, ROWS),
        "100,000 limits": ("specifications", {"limits": [{}] * 100_000}, "limit of 100"),
        "100,000 runs": ("gas-analyses", {"responses": {"a": [""] * 100_000}}, "limit of 100"),
    }


def typing(made):
    """Each has an editor's address, a change and the words."""

    def typed(field, now, was="", **more):
        return json.dumps({"edits": [{"field": field, "was": was, "now": now}], **more})

    def pasted(target, line, rows):
        return json.dumps({"action": {"name": "paste", "target": target, "argument": line * rows}})

    def study(name):
        return f"/studies/{made[name]}/sync/"

    sums = "\n".join(f"y{it} = a{it} + b{it} + c{it}" for it in range(167))
    equations = "\n".join(f"y{it} = m" for it in range(501))
    trials = [("simulate", "on"), ("trials", "10000001")]
    point, target = f"points.{made['point']}.name", f"targets.{made['target']}.name"
    report = f"/reports/{made['report']}/sync/"
    batch = "".join(f"S{it}\t100\n" for it in range(2_001))
    return {
        "JSON 65 deep": (study("points"), "[" * 65 + "]" * 65, "limit of 64 levels"),
        "501 inputs": (study("inputs"), typed("model", sums, made["model"]), "limit of 500"),
        "501 equations": (
            study("equations"),
            typed("model", equations, made["model"]),
            "limit of 500",
        ),
        "10,000,001 trials": (
            study("trials"),
            json.dumps({"edits": [{"field": it, "was": "", "now": now} for it, now in trials]}),
            "limit of 10,000,000",
        ),
        "10,001 points pasted": (study("points"), pasted(point, "P\n", 10_001), "limit of 10,000"),
        "200,001 rows pasted": (study("duplicates"), pasted(target, "T\t1\n", 200_001), ROWS),
        "3,000,000 rows pasted": (study("duplicates"), pasted(target, "T\n", 3_000_000), ROWS),
        "2,001 report rows pasted": (
            report,
            typed("batch", batch, action={"name": "add_batch"}),
            "limit of 2,000",
        ),
    }
