"""An issued calibration certificate as DCC XML, with the sealed PDF inside it."""

from base64 import b64encode
from xml.etree.ElementTree import Element, indent, tostring

from compliance.content import Approval, Content
from compliance.dcc.elements import NAMESPACES, Child, element, identified, leaf, name, some, text
from compliance.dcc.results import item_id, measurement_results
from compliance.display import notes
from compliance.display.certificate import Layout
from compliance.models import Report

SCHEMA_VERSION = "3.2.1"
LANGUAGE = "en"


def dcc_of(report: Report) -> bytes:
    assert report.submission
    approval = Approval.model_validate(report.approval)
    layout = Layout(report.submission.content, approval)
    document = element(
        "document",
        leaf("fileName", "certificate.pdf"),
        leaf("mimeType", "application/pdf"),
        leaf("dataBase64", b64encode(report.certificate.pdf).decode()),
    )
    root = element(
        "digitalCalibrationCertificate",
        _administrative_data(layout, approval),
        measurement_results(layout),
        document,
        schemaVersion=SCHEMA_VERSION,
        **NAMESPACES,
    )
    indent(root)
    written: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return written


def _administrative_data(layout: Layout, approval: Approval) -> Element:
    content, laboratory, client = layout.content, layout.content.laboratory, layout.content.client
    software = element("software", name("Guardband"), leaf("release", content.software_version))
    place = (leaf("countryCode", laboratory.country), text("further", laboratory.address))
    contact = element("contact", name(laboratory.name), element("location", *place))
    reached_at = text("further", client.address, client.contact)
    if reached_at is None:
        reached_at = text("further", "Not given")
    return element(
        "administrativeData",
        element("dccSoftware", software),
        _core_data(content, approval),
        _items(content),
        element("calibrationLaboratory", contact),
        element(
            "respPersons",
            _person(approval.approved_by, "Approved by", is_signer=True),
            _person(content.prepared_by, "Prepared by", is_signer=False),
        ),
        element("customer", name(client.name), element("location", reached_at)),
        _statements(layout, approval),
    )


def _core_data(content: Content, approval: Approval) -> Element:
    replaced = None
    if content.amendment:
        replaced = element(
            "reportAmendedSubstituted",
            leaf("typeOfChange", "substituted"),
            leaf("replacedUniqueIdentifier", content.amendment.number),
        )
    is_elsewhere = content.place or content.outside_share == "all"
    order = identified("customer", content.client_reference, "Client's reference")
    return element(
        "coreData",
        leaf("countryCodeISO3166_1", content.laboratory.country),
        leaf("usedLangCodeISO639_1", LANGUAGE),
        leaf("mandatoryLangCodeISO639_1", LANGUAGE),
        leaf("uniqueIdentifier", approval.number),
        element("identifications", order) if content.client_reference else None,
        leaf("receiptDate", content.received_on),
        leaf("beginPerformanceDate", content.tested_from),
        leaf("endPerformanceDate", content.tested_to or content.tested_from),
        leaf("performanceLocation", "other" if is_elsewhere else "laboratory"),
        leaf("issueDate", approval.day),
        replaced,
    )


def _items(content: Content) -> Element:
    items = (
        element(
            "item",
            name(item.description),
            text("description", item.condition),
            element("identifications", identified("other", item.identifier)),
            id=item_id(number),
        )
        for number, item in enumerate(content.items, 1)
    )
    return element("items", *items)


def _person(signature: str, role: str, *, is_signer: bool) -> Element:
    signer = leaf("mainSigner", "true" if is_signer else "false")
    return element("respPerson", element("person", name(signature)), leaf("role", role), signer)


def _statements(layout: Layout, approval: Approval) -> Child:
    content, amendment = layout.content, layout.content.amendment
    said = {
        "Notice": [layout.mark, layout.footnote],
        "Accreditation": [content.laboratory.accreditation],
        "Place of calibration": [notes.place_of(content)],
        "Traceability": [content.traceability, *(it.traceability for it in content.standards)],
        "Deviations from the method": [content.deviations],
        "Data supplied by the client": [content.client_data, layout.disclaimer],
        "Opinions and interpretations": [content.opinion.text] if content.opinion else [],
        "Remarks": [content.remarks],
        "Next calibration, as agreed with the client": [str(content.recalibrate_by or "")],
        "Reason for the amendment": [amendment.reason] if amendment else [],
        "Approval": ["Approved by its own author." * approval.self_approved],
        "Present status of this certificate": [approval.status_url],
    }
    declared = {title: text("declaration", *words) for title, words in said.items()}
    return some(
        "statements",
        *(
            element("statement", name(title), it)
            for title, it in declared.items()
            if it is not None
        ),
    )
