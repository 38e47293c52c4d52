"""`guardband verify`: checks a certificate's seal and recomputes its numbers, with no database."""

import logging
import os
import sys
import warnings
from argparse import Namespace
from pathlib import Path

from compliance.sealing import trust
from compliance.sealing.identity import Identity
from compliance.sealing.integrity import FaultError
from compliance.sealing.verification import verify
from guardband import limits

FAILED, REFUSED = 1, 2
LONGEST_LINE = 1_000
ZERO_WIDTH_JOINERS = "\u200c\u200d"


def run(options: Namespace) -> int:
    # The parsers report what they find odd in a damaged file; the findings say what matters.
    logging.disable()
    warnings.simplefilter("ignore")
    try:
        trusted = options.trust and [it for name in options.trust for it in _certificates(name)]
        data = _read(options.file, limits.UNPACKED_BYTES)
    except FaultError as fault:
        print(_harmless(str(fault)), file=sys.stderr)
        return REFUSED
    try:
        return _report(data, trusted)
    except BrokenPipeError:
        # The reader has gone, as after `| head`, so the check was not finished.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED


def _report(data: bytes, trusted: list[Identity] | None) -> int:
    holds = True
    for finding in verify(data, trusted):
        holds = holds and not finding.is_fault
        _say(f"{finding.subject + ':':<13}{'FAILED. ' * finding.is_fault}{finding.text}")
    if not holds:
        _say("NOT VERIFIED. Do not rely on this file; ask the laboratory for a copy.")
        return FAILED
    signer = "the signer is trusted" if trusted else "the signer is unchecked"
    _say(f"VERIFIED: the seal is intact and every row recomputes; {signer}.")
    _say("Compare the rows above with the page, and scan its QR code to see that it is current.")
    return 0


def _certificates(name: str) -> list[Identity]:
    data = _read(name, trust.LARGEST_FILE)
    try:
        return trust.read_certificates(data)
    except FaultError as fault:
        raise FaultError(f"{name!r} cannot be trusted. {fault}") from None


def _read(name: str, most: int) -> bytes:
    try:
        with Path(name).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise FaultError(f"{name!r} cannot be read: {error.strerror}.") from None
    if len(data) > most:
        raise FaultError(f"{name!r} is over the limit of {most // 1_000_000} MB.")
    return data


def _say(line: str) -> None:
    sys.stdout.buffer.write(_harmless(line).encode() + b"\n")
    sys.stdout.buffer.flush()


def _harmless(text: str) -> str:
    """Names come from the file, and must not be able to draw a verdict of their own."""
    kept = (
        each if each in ZERO_WIDTH_JOINERS or each.isprintable() else " "
        for each in text[:LONGEST_LINE]
    )
    return "".join(kept)
