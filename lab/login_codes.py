"""The codes of an authenticator app (RFC 6238), and the recovery codes that stand in for them."""

import hashlib
from dataclasses import dataclass

import pyotp
from cryptography.fernet import InvalidToken
from django.utils import timezone
from django.utils.crypto import constant_time_compare, get_random_string

from lab.encryption import cipher

PURPOSE = "authenticators"
# Steps of 30 seconds on either side of now, for a phone whose clock is a little off.
DRIFT = 1
RECOVERY_CODES = 10
# 16 of these make 79 bits, too many to find from a plain digest. None looks like another.
RECOVERY_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


@dataclass(frozen=True, repr=False)
class Secret:
    text: str

    @classmethod
    def new(cls) -> "Secret":
        return cls(pyotp.random_base32())

    @classmethod
    def decrypt(cls, encrypted: str) -> "Secret | None":
        """None if it was not encrypted under this installation's secret key."""
        try:
            return cls(cipher(PURPOSE).decrypt(encrypted.encode()).decode())
        except InvalidToken:
            return None

    def encrypt(self) -> str:
        return cipher(PURPOSE).encrypt(self.text.encode()).decode()

    def address(self, username: str, issuer: str) -> str:
        """What the QR code holds. In it a colon parts the issuer from the account."""
        issuer = issuer.replace(":", " ")
        return pyotp.TOTP(self.text).provisioning_uri(username, issuer_name=issuer)

    def step_of(self, typed: str) -> int | None:
        """The latest time step near now that has this code."""
        totp = pyotp.TOTP(self.text)
        now = totp.timecode(timezone.now())
        steps = range(now - DRIFT, now + DRIFT + 1)
        found = (at for at in steps if constant_time_compare(totp.generate_otp(at), _bare(typed)))
        return max(found, default=None)


def new_recovery_codes() -> list[str]:
    return [
        "-".join(get_random_string(4, RECOVERY_LETTERS) for _ in range(4))
        for _ in range(RECOVERY_CODES)
    ]


def digest(recovery_code: str) -> str:
    """Not keyed, so that a recovery code outlives a change of the secret key."""
    return hashlib.sha256(_bare(recovery_code).encode()).hexdigest()


def _bare(typed: str) -> str:
    return "".join(typed.replace("-", " ").split()).lower()
