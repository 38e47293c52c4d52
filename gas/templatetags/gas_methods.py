from django import template
from django.utils import timezone

from gas.editor.method import set_up_of
from guardband.documents import Json
from lab.models import Revision

register = template.Library()


@register.simple_tag
def gas_set_up(revision: Revision) -> Json:
    return set_up_of(revision) | {"today": timezone.localdate()}
