"""Who may do what."""

from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    ANALYST = "analyst", _("Analyst")
    QA_MANAGER = "qa_manager", _("QA manager")
    ADMIN = "admin", _("Administrator")
    AUDITOR = "auditor", _("Auditor")
    CLIENT = "client", _("Client")


class Ability(StrEnum):
    SIGN_IN = "sign_in"  # one's own account, and the reports that one may see
    READ = "read"  # every record of the laboratory
    ENTER = "enter"  # methods, studies, specifications, rules and reports
    APPROVE = "approve"
    KEEP_CLIENTS = "keep_clients"
    ADMINISTER = "administer"  # people and settings


_STAFF = {Ability.SIGN_IN, Ability.READ}
ABILITIES: dict[str, set[Ability]] = {
    Role.ANALYST: _STAFF | {Ability.ENTER, Ability.KEEP_CLIENTS},
    Role.QA_MANAGER: _STAFF | {Ability.ENTER, Ability.KEEP_CLIENTS, Ability.APPROVE},
    Role.ADMIN: _STAFF | {Ability.ADMINISTER, Ability.KEEP_CLIENTS},
    Role.AUDITOR: _STAFF,
    Role.CLIENT: {Ability.SIGN_IN},
}
