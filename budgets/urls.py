from django.urls import path

from budgets.editor.classic.views import start_classic
from budgets.qc.views import controls, importing, rows

urlpatterns = [
    path("studies/new/classic/", start_classic, name="study-new-classic"),
    path("qc/", controls.index, name="controls"),
    path("qc/new/", controls.edit, name="control-new"),
    path("qc/import/", importing.rows, name="qc-import"),
    path("qc/<int:pk>/", controls.detail, name="control"),
    path("qc/<int:pk>/edit/", controls.edit, name="control-edit"),
    path("qc/<int:pk>/add/", controls.add, name="control-add"),
    path("qc/<int:pk>/import/", importing.rows, name="control-import"),
    path("qc/<int:pk>/validation/", controls.validate, name="control-validation"),
    path("qc/rows/<int:pk>/", rows.detail, name="qc-row"),
    path("qc/rows/<int:pk>/correct/", rows.correct, name="qc-row-correct"),
    path("qc/rows/<int:pk>/exclude/", rows.set_excluded, {"is_excluded": True}, "qc-row-exclude"),
    path("qc/rows/<int:pk>/include/", rows.set_excluded, {"is_excluded": False}, "qc-row-include"),
]
