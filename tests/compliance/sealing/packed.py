"""A report's attachment, without the time that a PDF takes."""

from compliance.sealing.attachment import Attachment
from compliance.sealing.packing import pack
from compliance.sealing.rows import faults_of


def text_and_rows(content):
    """The rows have been checked as `verify` checks them."""
    text = pack(content, "2026-0001").decode()
    rows = Attachment.model_validate_json(text).rows
    assert [faults_of(row) for row in rows] == [[]] * len(content.lines)
    return text, rows


def of_report(bench, *rows, **changes):
    return text_and_rows(bench.submitted(*rows, **changes).submission.content)
