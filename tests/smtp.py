"""A small SMTP server on loopback, with STARTTLS, that keeps what it is sent."""

import socketserver
import ssl
import threading
from base64 import b64decode
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from ipaddress import ip_address

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec


class Session(socketserver.BaseRequestHandler):
    def handle(self):
        self.line, self.is_encrypted = self.request.makefile("rwb"), False
        with suppress(OSError):
            self.say("220 ready")
            while words := self.line.readline().decode().split():
                getattr(self, words[0].lower(), self.agree)(*words[1:])

    def say(self, text):
        self.line.write(f"{text}\r\n".encode())
        self.line.flush()

    def agree(self, *words):
        self.say("250 OK")

    def ehlo(self, name):
        self.say(f"250-test\r\n250 {'AUTH PLAIN' if self.is_encrypted else 'STARTTLS'}")

    def starttls(self):
        self.say("220 go ahead")
        with self.server.context.wrap_socket(self.request, server_side=True) as encrypted:
            self.line, self.is_encrypted = encrypted.makefile("rwb"), True

    def auth(self, method, login):
        self.say("235 OK" if b64decode(login) == b"\0lab\0right" else "535 no")

    def data(self):
        self.say("354 go ahead")
        sent = b"".join(iter(self.line.readline, b".\r\n"))
        message = message_from_bytes(sent, policy=policy.default)
        if self.server.refuses:
            self.say(f"554 spam: {' '.join(message.get_content().split())}")
        else:
            self.server.received.append(message)
            self.agree()

    def quit(self):
        self.say("221 bye")


@contextmanager
def serving(pem):
    """Writes its key and self-signed certificate to `pem`. Its login is `lab` and `right`."""
    pem.write_bytes(_self_signed())
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Session) as server:
        server.received, server.refuses, server.daemon_threads = [], False, True
        server.context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        server.context.load_cert_chain(pem)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def _self_signed():
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name, day = x509.Name.from_rfc4514_string("CN=test"), timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(
            x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), False
        )
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return private + certificate.public_bytes(pem)
