"""What has changed around a submitted report. The report itself stays as it was frozen."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from compliance.catalogue import Catalogue
from compliance.content import Addressee, Content, Issuer
from compliance.models import Specification
from lab.models import Client, Laboratory


def changed_since(content: Content) -> list[str]:
    """The records that no longer say what the report took from them."""
    return list(dict.fromkeys(_changed(content, Catalogue())))


def _changed(content: Content, catalogue: Catalogue) -> Iterator[str]:
    if content.laboratory != Issuer.model_validate(Laboratory.get(), from_attributes=True):
        yield _("the laboratory's details")
    client = Client.objects.get(pk=content.client.id)
    if content.client != Addressee.model_validate(client, from_attributes=True):
        yield _("the client's details")
    versions = dict(Specification.objects.values_list("pk", "version"))
    for line in content.lines:
        for pin in line.pins:
            if pin != catalogue.pin_of(str(pin.method)):
                yield _("the method “%s”") % catalogue.methods[str(pin.method)]
        if not (judged := line.judged):
            continue
        if judged.specification.version != versions[judged.specification.id]:
            yield _("the specification “%s”") % judged.specification.name
        if judged.rule.version != catalogue.rules[str(judged.rule.id)].version:
            yield _("the decision rule “%s”") % judged.rule.name
