"""Whatever a page does, a program can do, unless the reason is given here."""

from lab.api.records import ModelSerializer
from lab.forms.base import RecordForm
from tests.api.routes import methods_of, routes

# Each page's route, and the requests that do the same.
TABLE = """
home                  GET person-inbox
laboratory            PATCH laboratory, POST laboratory-logo, POST laboratory-remove-logo
people                GET person-list
person-new            POST person-list
person                GET person-detail
person-edit           PATCH person-detail
person-mail           POST person-password-mail
mail                  GET job-list
mail-retry            POST job-retry-mail
mail-give-up          POST job-give-up-mail
clients               GET client-list
client-new            POST client-list
client                GET client-detail
client-edit           PATCH client-detail
methods               GET method-list
method-new            POST method-list
method-inputs         GET revision-detail
method                GET method-detail, GET method-inputs
method-edit           PATCH method-detail
equipment-list        GET equipment-list
equipment-new         POST equipment-list
equipment             GET equipment-detail, GET calibration-list
equipment-edit        PATCH equipment-detail
equipment-dependents  GET equipment-dependents
calibration-new       POST calibration-list, POST calibration-file
calibration-edit      PATCH calibration-detail, POST calibration-file
certificate-file      GET calibration-file
composition-edit      POST certified-composition-list, PATCH certified-composition-detail
composition-import    POST certified-composition-list
studies               GET study-list
study-new             POST study-list
study-new-classic     POST study-list
study-upload          POST import, POST study-list
study                 GET study-detail
study-sync            PATCH study-detail, POST study-link, POST study-calculate, POST job-cancel
study-import          POST import, PATCH study-detail
study-offers          GET study-offers
study-submit          POST study-submit
study-method          PATCH study-detail
study-history         GET revision-list, GET audit-list
study-compare         GET study-compare
study-pdf             GET study-pdf
study-download        GET study-download
revision              GET revision-detail
revision-approve      POST revision-approve
revision-return       POST revision-return
revision-restore      POST revision-restore
revision-pdf          GET revision-pdf
revision-download     GET revision-download
revision-dependents   GET revision-dependents
job                   GET job-detail
audit                 GET audit-list
audit-export          GET audit-export
controls              GET control-list
control-new           POST control-list
control               GET control-detail, GET control-chart, GET qc-row-list
control-edit          PATCH control-detail
control-add           POST qc-row-list
control-import        POST qc-row-table
control-validation    POST control-validation
qc-import             POST qc-row-table, POST control-list
qc-row                GET qc-row-detail
qc-row-correct        POST qc-row-correct
qc-row-exclude        POST qc-row-exclude
qc-row-include        POST qc-row-include
gas-analyses          GET gas-analysis-list
gas-analysis-new      POST gas-analysis-list, POST gas-analysis-table
gas-analysis          GET gas-analysis-detail
gas-analysis-pdf      GET gas-analysis-pdf
gas-analysis-void     POST gas-analysis-void
reports               GET report-list
report-new            POST report-list
report-of-analysis    POST report-list
report                GET report-detail, GET report-content
report-sync           PATCH report-detail, POST report-remove-picture
report-submit         POST report-submit
report-take-back      POST report-take-back
report-discard        POST report-discard
report-approve        POST report-approve
report-return         POST report-return
report-retry          POST report-retry
report-amend          POST report-amend
report-withdraw       POST report-withdraw
report-picture        GET report-picture
report-picture-new    POST report-picture
report-dcc            GET report-dcc
report-preview        GET report-preview
report-certificate    GET report-certificate
specifications        GET specification-list
specification-new     POST specification-list
specification         GET specification-detail
specification-edit    PATCH specification-detail
rules                 GET rule-list
rule-new              POST rule-list
rule                  GET rule-detail, POST evaluate
rule-edit             PATCH rule-detail
seals                 GET seal-key-list
seal-upload           POST seal-key-upload
seal-generate         POST seal-key-generate
seal-certificate      GET seal-key-certificate
selftests             GET selftest-list, GET selftest-standing
selftest-start        POST selftest-list
selftest-pdf          GET selftest-pdf
"""
COUNTERPARTS = {
    page: [tuple(request.split()) for request in requests.split(",")]
    for page, requests in (line.split(maxsplit=1) for line in TABLE.strip().splitlines())
}
PAGES_ONLY = {
    "It comes before any account, and so any token.": "setup",
    "A program has a token in place of a session.": "login login-code session logout",
    "A token must not be a way to a login, or to more tokens.": "account password-forgotten "
    "password-choose person-link two-step person-two-step token-new token-revoke",
    "It needs no login, so a program asks for it as it is.": "health check",
    "It redraws part of a form, and stores nothing.": "specification-line rule-new-sentence "
    "rule-sentence",
}
# Fields of a page's form that the API takes in another way.
TAKEN_OTHERWISE = {
    "seen_version": "If-Match",
    "file": "calibrations/<id>/file/",
    "new_logo": "laboratory/logo/",
    "remove_logo": "laboratory/logo/remove/",
    "stages": "second_rule",
}


def descendants(kind):
    return [it for child in kind.__subclasses__() for it in (child, *descendants(child))]


def test_every_page_has_a_counterpart_or_a_reason():
    pages = [name for name, _view in routes() if not name.startswith("api:")]
    assert sorted(pages) == sorted([*COUNTERPARTS, *" ".join(PAGES_ONLY.values()).split()])


def test_every_counterpart_exists():
    offered = {
        (method, name.removeprefix("api:"))
        for name, view in routes()
        if name.startswith("api:")
        for method in methods_of(view)
    }
    assert {it for requests in COUNTERPARTS.values() for it in requests} - offered == set()


def test_every_field_of_a_records_form_can_be_written():
    # The routes import every form and serializer.
    assert list(routes())
    serializers = [it for it in descendants(ModelSerializer) if hasattr(it, "Meta")]
    forms, missing = descendants(RecordForm), {}
    for form in forms:
        own = [it() for it in serializers if it.Meta.model is form._meta.model]
        written = {name for it in own for name, field in it.fields.items() if not field.read_only}
        missing[form.__name__] = set(form.base_fields) - written - set(TAKEN_OTHERWISE)
    assert {"MethodForm", "RuleForm", "ControlForm"} <= set(missing)
    assert {name: fields for name, fields in missing.items() if fields} == {}
