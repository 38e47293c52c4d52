from django.urls import include, path

from compliance.dependents import views as dependents
from compliance.views import editor, reports, review, rules, specifications

urlpatterns = [
    *dependents.routes(dependents.dependents),
    path("reports/", reports.index, name="reports"),
    path("reports/new/", editor.new, name="report-new"),
    path("reports/new/gas/<int:pk>/", editor.new_of_analysis, name="report-of-analysis"),
    path("reports/<int:pk>/", reports.detail, name="report"),
    path("reports/<int:pk>/sync/", editor.sync, name="report-sync"),
    path("reports/<int:pk>/submit/", editor.submit, name="report-submit"),
    path("reports/<int:pk>/take-back/", editor.take_back, name="report-take-back"),
    path("reports/<int:pk>/discard/", editor.discard, name="report-discard"),
    path("reports/<int:pk>/approve/", review.approve, name="report-approve"),
    path("reports/<int:pk>/return/", review.send_back, name="report-return"),
    path("reports/<int:pk>/retry/", review.retry, name="report-retry"),
    path("reports/<int:pk>/amend/", review.amend, name="report-amend"),
    path("reports/<int:pk>/withdraw/", review.withdraw, name="report-withdraw"),
    path("reports/<int:pk>/picture/", editor.show_picture, name="report-picture"),
    path("reports/<int:pk>/picture/new/", editor.add_picture, name="report-picture-new"),
    path("reports/<int:pk>/dcc/", reports.dcc, name="report-dcc"),
    path("reports/<int:pk>/preview/", reports.preview, name="report-preview"),
    path("reports/<int:pk>/certificate/", reports.certificate, name="report-certificate"),
    path("specifications/", specifications.index, name="specifications"),
    path("specifications/new/", specifications.edit, name="specification-new"),
    path("specifications/line/", specifications.line, name="specification-line"),
    path("specifications/<int:pk>/", specifications.detail, name="specification"),
    path("specifications/<int:pk>/edit/", specifications.edit, name="specification-edit"),
    path("decision-rules/", rules.index, name="rules"),
    path("decision-rules/new/", rules.edit, name="rule-new"),
    path("decision-rules/sentence/", rules.sentence, name="rule-new-sentence"),
    path("decision-rules/<int:pk>/", rules.detail, name="rule"),
    path("decision-rules/<int:pk>/edit/", rules.edit, name="rule-edit"),
    path("decision-rules/<int:pk>/sentence/", rules.sentence, name="rule-sentence"),
    path("", include("compliance.sealing.urls")),
]
