import base64
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.core import serializers
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from compliance.models import SealKey
from compliance.sealing import keys
from compliance.sealing.trust import read_certificates
from guardband.errors import DocumentError
from lab import inbox
from lab.models import AuditEntry, Laboratory, Person
from lab.services import installation
from tests.compliance.sealing.keyring import PASSWORD, authority, certified, p12

FOR_SERVERS = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH])


def issued_for(key):
    return p12(certified("Lab", authority(), key))


def test_setting_up_generates_a_self_signed_key_whatever_the_name(db):
    administrator = Person(username="first", name="First", role="admin")
    installation.set_up(Laboratory(name="آزمایشگاه " * 15), administrator, "a long test password")
    identity = keys.current().identity
    assert identity.is_self_signed
    assert identity.name.startswith("آزمایشگاه")
    assert keys.unlocked(keys.current()).key.public_key() == identity.certificate.public_key()


@pytest.mark.django_db(transaction=True)
def test_workers_that_need_a_first_key_at_once_agree_on_one(laboratory):
    together = threading.Barrier(4)

    def need(_number):
        together.wait()
        try:
            return keys.key_for_sealing().pk
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(need, range(4))) == {SealKey.objects.get().pk}


def test_uploading_retires_the_old_key_and_stores_nothing_secret(administrator, analyst, pages):
    old, own = keys.generate(administrator), certified("Our Lab", authority())
    form = {"file": SimpleUploadedFile("lab.p12", p12(own)), "password": PASSWORD}
    assert pages(administrator).post(reverse("seal-upload"), form).status_code == 302
    old.refresh_from_db()
    assert (old.is_current, old.encrypted_key) == (False, "")
    kept = keys.unlocked(keys.current())
    assert (kept.identity, kept.chain) == (own.identity, own.chain)
    assert kept.key.private_numbers() == own.key.private_numbers()

    entries = AuditEntry.objects.filter(record_type="seal key").order_by("id")
    assert [each.action for each in entries] == ["generated", "retired", "uploaded"]
    assert entries[2].after["fingerprint"] == own.identity.fingerprint
    trail, stored = serializers.serialize("json", entries), keys.current().encrypted_key
    secret = own.key.private_numbers().private_value.to_bytes(32)
    assert secret not in base64.urlsafe_b64decode(stored)
    assert stored not in trail
    assert "of the file" not in trail

    page = pages(analyst).get(reverse("seals")).text
    for each in (own.identity, old.identity):
        assert each.fingerprint in page.replace(" ", "")
    assert stored not in page
    download = pages(analyst).get(reverse("seal-certificate", args=[old.pk]))
    assert read_certificates(download.content) == [old.identity]


@pytest.mark.parametrize(
    ("make", "path", "words"),
    [
        (lambda: p12(certified("Lab"), "another"), "password", "does not open"),
        (lambda: b"not a key", "file", "not a PKCS#12"),
        (lambda: certified("Lab").identity.asn1.dump(), "file", "not a PKCS#12"),
        (lambda: p12(certified("Lab"))[:-40], "file", "damaged"),
        (lambda: p12(certified("Lab"), with_key=False), "file", "no private key"),
        (lambda: p12(certified("Lab"), with_certificate=False), "file", "no certificate"),
        (lambda: p12(certified("Lab", days=(-9, -1))), "file", "expired on"),
        (lambda: p12(certified("Lab", days=(1, 9))), "file", "not valid until"),
        (lambda: p12(certified("Lab", usage="key_agreement")), "file", "no digital signature"),
        (lambda: p12(certified("Lab", extensions=[FOR_SERVERS])), "file", "web server"),
        (lambda: issued_for(rsa.generate_private_key(65537, 1024)), "file", "1024 bits"),
        (lambda: issued_for(ec.generate_private_key(ec.SECP224R1())), "file", "not supported"),
        (lambda: issued_for(ed25519.Ed25519PrivateKey.generate()), "file", "not supported"),
    ],
)
def test_an_unfit_file_is_refused_with_its_cause(administrator, make, path, words):
    with pytest.raises(DocumentError, match=words) as refusal:
        keys.upload(administrator, make(), PASSWORD)
    assert refusal.value.problems[0].path == path
    assert not SealKey.objects.exists()


def test_a_file_without_a_password_and_the_same_file_again_are_taken(administrator):
    file = p12(certified("Lab"), "")
    first, second = (keys.upload(administrator, file, "") for _ in range(2))
    assert first.identity == second.identity == keys.unlocked(keys.current()).identity
    assert second.identity.is_self_signed


def test_only_an_administrator_changes_the_key_and_must_confirm(administrator, qa_manager, pages):
    with pytest.raises(PermissionDenied):
        keys.generate(qa_manager)
    with pytest.raises(PermissionDenied):
        keys.upload(qa_manager, p12(certified("Lab")), PASSWORD)
    browser = pages(administrator)
    assert browser.post(reverse("seal-generate")).status_code == 400
    assert "There is no key yet" in browser.get(reverse("seals")).text
    page = browser.post(reverse("seal-generate"), {"confirmed": "on"}, follow=True).text
    assert "This key is self-signed" in page


def test_the_inbox_warns_before_the_key_expires_and_after(administrator, analyst, monkeypatch):
    def warnings(person):
        return [it.detail for section in inbox.sections_for(person) for it in section.entries]

    keys.upload(administrator, p12(certified("Lab", days=(-1, 61))), PASSWORD)
    assert warnings(administrator) == []
    key = keys.upload(administrator, p12(certified("Lab", days=(-1, 59))), PASSWORD)
    assert "expires on" in warnings(administrator)[0]
    assert warnings(analyst) == []
    monkeypatch.setattr(timezone, "now", lambda: key.expires_at + keys.NOTICE)
    assert "expired on" in warnings(administrator)[0]
    with pytest.raises(DocumentError, match="administrator must replace it"):
        keys.unlocked(key)
