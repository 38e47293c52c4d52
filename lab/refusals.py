"""Why a service may say no, besides `PermissionDenied` and a plain `DocumentError`."""

from guardband.errors import DocumentError


class StaleError(DocumentError):
    """The record changed after the caller last saw it."""


class WrongStateError(DocumentError):
    """The step does not fit the record's state, as in approving twice."""
