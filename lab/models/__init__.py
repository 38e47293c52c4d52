from lab.models.audit import AuditEntry
from lab.models.authenticators import Authenticator
from lab.models.base import Draft, ExactJSONField, Record
from lab.models.clients import Client
from lab.models.equipment import Calibration, CertificateFile, Equipment
from lab.models.jobs import Job
from lab.models.laboratory import Laboratory
from lab.models.links import Link
from lab.models.methods import Method
from lab.models.people import Person
from lab.models.pictures import Picture
from lab.models.request_keys import RequestKey
from lab.models.selftests import SelfTest
from lab.models.studies import Revision, Study
from lab.models.tokens import TokenLabel

__all__ = [
    "AuditEntry",
    "Authenticator",
    "Calibration",
    "CertificateFile",
    "Client",
    "Draft",
    "Equipment",
    "ExactJSONField",
    "Job",
    "Laboratory",
    "Link",
    "Method",
    "Person",
    "Picture",
    "Record",
    "RequestKey",
    "Revision",
    "SelfTest",
    "Study",
    "TokenLabel",
]
