"""What has changed around a submitted report. The report itself stays as it was frozen."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from compliance.content import Addressee, Content, Issuer
from compliance.editor.catalogue import Catalogue
from compliance.models import Specification, Submission
from lab.models import Client, Laboratory, Method


def changed_since(content: Content) -> list[str]:
    """The records that no longer say what the report took from them."""
    return list(dict.fromkeys(_changed(content, Catalogue())))


def voided_since(submission: Submission) -> str:
    """What to say if the report rests on a gas analysis that is now void."""
    void = submission.rows.filter(analysis__is_void=True)
    if not (samples := sorted(set(void.values_list("analysis__sample", flat=True)))):
        return ""
    message = _("The gas analysis of %s is now void. Return, amend or withdraw this report.")
    return message % ", ".join(samples)


def _changed(content: Content, catalogue: Catalogue) -> Iterator[str]:
    if content.laboratory != Issuer.model_validate(Laboratory.get(), from_attributes=True):
        yield _("the laboratory's details")
    client = Client.objects.get(pk=content.client.id)
    if content.client != Addressee.model_validate(client, from_attributes=True):
        yield _("the client's details")
    yield from (_("the method “%s”") % each for each in _changed_methods(content, catalogue))
    versions = dict(Specification.objects.values_list("pk", "version"))
    for judged in (line.judged for line in content.lines if line.judged):
        if judged.specification.version != versions[judged.specification.id]:
            yield _("the specification “%s”") % judged.specification.name
        if judged.rule.version != catalogue.rules[str(judged.rule.id)].version:
            yield _("the decision rule “%s”") % judged.rule.name


def _changed_methods(content: Content, catalogue: Catalogue) -> Iterator[Method]:
    for pin in (pin for line in content.lines for pin in line.pins):
        if pin != catalogue.pin_of(str(pin.method)):
            yield catalogue.methods[str(pin.method)]
    for gas in (item.gas for item in content.items if item.gas):
        if (method := catalogue.methods[str(gas.method)]).revision_id != gas.revision:
            yield method
