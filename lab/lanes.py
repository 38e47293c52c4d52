"""The lanes that jobs wait in. Each has processes of its own, so that none holds up another."""

from enum import StrEnum


class Lane(StrEnum):
    QUICK = "quick"
    # Apart, since a silent mail server keeps each message for its whole timeout.
    MAIL = "mail"
    LONG = "long"
