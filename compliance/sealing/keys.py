"""Keeping the key that seals. One is in use at a time, and its private part is kept encrypted."""

from datetime import timedelta

from cryptography import x509
from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives import serialization
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.models import SealKey
from compliance.sealing import credentials
from compliance.sealing.credentials import Credentials, PrivateKey
from compliance.sealing.identity import Identity
from guardband.errors import DocumentError
from lab.access import Ability
from lab.encryption import cipher
from lab.models import Laboratory, Person
from lab.services import audit, installation, records
from lab.templatetags.display import moment

NOTICE = timedelta(days=60)


def current() -> SealKey | None:
    return SealKey.objects.filter(is_current=True).first()


def key_for_sealing() -> SealKey:
    """An installation that has no key yet gets one."""
    if key := current():
        return key
    with transaction.atomic():
        laboratory = records.locked(Laboratory.get())
        return current() or _put_in_use(None, credentials.generate(laboratory.name), "generated")


@installation.step
@transaction.atomic
def generate(actor: Person) -> SealKey:
    actor.require(Ability.ADMINISTER)
    laboratory = records.locked(Laboratory.get())
    return _put_in_use(actor, credentials.generate(laboratory.name), "generated")


def upload(actor: Person, data: bytes, password: str) -> SealKey:
    """Neither the file nor its password is kept."""
    actor.require(Ability.ADMINISTER)
    given = credentials.read_pkcs12(data, password)
    with transaction.atomic():
        records.locked(Laboratory.get())
        return _put_in_use(actor, given, "uploaded")


def unlocked(key: SealKey) -> Credentials:
    if fault := fault_of(key):
        advice = _("An administrator must replace it, on the page Seal and keys.")
        raise DocumentError.at(message=f"{fault} {advice}")
    private = serialization.load_der_private_key(
        cipher("seal keys").decrypt(key.encrypted_key), None
    )
    assert isinstance(private, PrivateKey)
    signer, *chain = map(Identity, x509.load_pem_x509_certificates(key.public_pem.encode()))
    return Credentials(private, signer, chain)


def fault_of(key: SealKey) -> str:
    """Why the key in use cannot seal, if it cannot."""
    if timezone.now() > key.expires_at:
        return _("The seal's key expired on %s.") % moment(key.expires_at)
    if not can_unlock(key):
        return _("The seal's key cannot be unlocked, since the installation's secret has changed.")
    return ""


def can_unlock(key: SealKey) -> bool:
    try:
        cipher("seal keys").decrypt(key.encrypted_key)
    except InvalidToken:
        return False
    return True


def notice_of(key: SealKey) -> str:
    if timezone.now() + NOTICE < key.expires_at:
        return ""
    message = _("The seal's key expires on %s. Replace it before then, or nothing can be issued.")
    return message % moment(key.expires_at)


def _put_in_use(actor: Person | None, given: Credentials, action: str) -> SealKey:
    """The caller holds the laboratory's lock, so that replacements take turns."""
    if old := current():
        old.is_current, old.retired_at, old.encrypted_key = False, timezone.now(), ""
        old.save()
        audit.record(actor, "retired", old, before=_on_record(old))
    private = given.key.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    key = SealKey.objects.create(
        public_pem="".join(each.pem for each in (given.identity, *given.chain)),
        encrypted_key=cipher("seal keys").encrypt(private).decode(),
    )
    audit.record(actor, action, key, after=_on_record(key))
    return key


def _on_record(key: SealKey) -> dict[str, object]:
    identity = key.identity
    return {
        "signer": identity.name,
        "issuer": identity.issuer,
        "self_signed": identity.is_self_signed,
        "fingerprint": identity.fingerprint,
        "expires": key.expires_at.isoformat(),
    }
