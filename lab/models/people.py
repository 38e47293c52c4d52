from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lab.access import ABILITIES, Ability, Role
from lab.models.base import Record


class Person(Record, AbstractBaseUser):
    """An account. It is deactivated and never deleted, since records name it."""

    KEPT_BY = Ability.ADMINISTER
    USERNAME_FIELD = "username"

    username = models.CharField(
        _("username"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField(_("full name"), max_length=200)
    function = models.CharField(
        _("function"),
        max_length=200,
        blank=True,
        help_text=_("Printed beside the name on reports. Left blank, the role is printed."),
    )
    email = models.EmailField(_("e-mail"), blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role)
    administers = models.BooleanField(
        _("also manages people and settings"),
        default=False,
        help_text=_("For an analyst or QA manager in a small laboratory."),
    )
    gives_opinions = models.BooleanField(
        _("authorised to give opinions and interpretations"),
        default=False,
        help_text=_("For a QA manager. Only they can approve a report that has an opinion."),
    )
    client = models.ForeignKey(
        "lab.Client",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="people",
        verbose_name=_("client"),
        help_text=_("For the client role only: whose reports this person sees."),
    )
    is_active = models.BooleanField(_("may log in"), default=True)
    # Sessions and password links hold for one epoch, so that a new one ends them all.
    epoch = models.PositiveIntegerField(default=0, editable=False)

    objects = BaseUserManager["Person"]()

    class Meta:
        ordering = ["name", "id"]
        verbose_name = _("person")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role=Role.CLIENT, client__isnull=False, administers=False)
                | (~models.Q(role=Role.CLIENT) & models.Q(client__isnull=True)),
                name="only_clients_have_a_client",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        if self.role == Role.CLIENT and not self.client_id:
            raise ValidationError({"client": _("Choose whose reports this person sees.")})
        if self.role != Role.CLIENT and self.client_id:
            raise ValidationError({"client": _("Only the client role belongs to a client.")})
        if self.administers and self.role in (Role.CLIENT, Role.AUDITOR):
            raise ValidationError({"administers": _("Clients and auditors only read.")})
        if self.gives_opinions and self.role != Role.QA_MANAGER:
            raise ValidationError({"gives_opinions": _("Only a QA manager releases opinions.")})

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()} {self.epoch}"

    @property
    def signature(self) -> str:
        """Name and function, as a report prints them."""
        return f"{self.name}, {self.function or self.get_role_display()}"

    @property
    def abilities(self) -> set[Ability]:
        if not self.is_active:
            return set()
        return ABILITIES[self.role] | ({Ability.ADMINISTER} if self.administers else set())

    def can(self, ability: Ability) -> bool:
        return ability in self.abilities

    def require(self, ability: Ability) -> None:
        if not self.can(ability):
            message = gettext("Your role (%(role)s) does not allow this.")
            raise PermissionDenied(message % {"role": self.get_role_display()})
