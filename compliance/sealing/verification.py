"""Checking an issued PDF from end to end, with nothing but the file."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pyhanko.pdf_utils.reader import PdfFileReader

from compliance.sealing import gases
from compliance.sealing.attachment import Row, read_attachment
from compliance.sealing.identity import Identity
from compliance.sealing.integrity import FaultError, Seal, intact_seal, open_pdf
from compliance.sealing.rows import faults_of, faults_of_gas
from compliance.sealing.trust import check_trusted
from guardband import __version__
from guardband.rounding import unit_label

MOST_FAULTS_OF_A_ROW = 6


@dataclass(frozen=True)
class Finding:
    subject: str
    text: str
    is_fault: bool = False


def verify(data: bytes, trusted: Sequence[Identity] | None = None) -> Iterator[Finding]:
    """The file holds if no finding is a fault. Without `trusted`, the signer is not checked."""
    yield Finding("File hash", f"{hashlib.sha256(data).hexdigest()} (SHA-256)")
    try:
        reader = open_pdf(data)
    except FaultError as fault:
        yield Finding("File", str(fault), is_fault=True)
        return
    try:
        seal = intact_seal(data, reader)
    except FaultError as fault:
        yield Finding("Seal", str(fault), is_fault=True)
        # Figures under a broken seal prove nothing, but one that differs may show what was done.
        yield from (each for each in _of_results(reader) if each.is_fault)
        return
    yield from _of_seal(seal)
    yield _of_trust(seal, trusted)
    yield from _of_results(reader)


def _of_seal(seal: Seal) -> Iterator[Finding]:
    signer = seal.signer
    origin = "self-signed" if signer.is_self_signed else f"names {signer.issuer} as its issuer"
    yield Finding("Seal", "Intact, and covers the whole file.")
    yield Finding("Signer", f"{signer.name} ({origin})")
    yield Finding("Fingerprint", f"{signer.fingerprint} (SHA-256)")
    yield Finding("Sealed", f"{seal.made_at:%Y-%m-%d %H:%M} UTC, by the signer's own clock")


def _of_trust(seal: Seal, trusted: Sequence[Identity] | None) -> Finding:
    if trusted is None:
        advice = "Give the laboratory's certificate with --trust, or ask it for its fingerprint."
        return Finding("Trust", f"The signer is unchecked: anyone can seal in any name. {advice}")
    try:
        anchor = check_trusted(seal, trusted)
    except FaultError as fault:
        return Finding("Trust", str(fault), is_fault=True)
    if anchor == seal.signer:
        return Finding("Trust", "The signer is the trusted certificate.")
    caveat = "See that the signer's name is the laboratory's. Revocation is not checked."
    return Finding("Trust", f"The signer is certified by the trusted {anchor.name}. {caveat}")


def _of_results(reader: PdfFileReader) -> Iterator[Finding]:
    try:
        attached = read_attachment(reader)
    except FaultError as fault:
        yield Finding("Attachment", str(fault), is_fault=True)
        return
    versions = f"calculated by Guardband {attached.software_version}, recomputed by {__version__}"
    yield Finding("Report", f"{attached.report}, {versions}")
    for number, analysis in enumerate(attached.gas_analyses, 1):
        subject, faults = f"Gas {number}", faults_of_gas(analysis)
        if not faults:
            yield Finding(subject, gases.summary_of(analysis))
        for each in faults[:MOST_FAULTS_OF_A_ROW]:
            yield Finding(subject, f"{each}.", is_fault=True)
    for number, row in enumerate(attached.rows, 1):
        subject, name = f"Row {number}", f"{row.measurand}, {row.item}"
        faults = [f"it is numbered {row.number}"] * (row.number != number)
        faults = faults or faults_of(row, attached.gas_analyses)
        if not faults:
            yield Finding(subject, f"{name}: {_summary(row)}")
        for each in faults[:MOST_FAULTS_OF_A_ROW]:
            yield Finding(subject, f"{name}: {each}.", is_fault=True)


def _summary(row: Row) -> str:
    result = f"{row.text} {unit_label(row.unit)}".rstrip()
    if point := row.point:
        result += f" at {point.reference.text}, {point.state.replace('_', ' ')}"
    if statement := row.statement:
        result += f"; limit {statement.limits}; {statement.decision.replace('_', ' ')}"
    return result
