from django import forms
from django.utils.translation import gettext_lazy as _

from lab.forms.base import RecordForm
from lab.models import Calibration, Equipment


class EquipmentForm(RecordForm[Equipment]):
    class Meta(RecordForm.Meta):
        model = Equipment
        fields = [
            *("kind", "identifier", "name", "unit"),
            *("resolution", "reading_percent", "constant", "in_use"),
        ]


class CalibrationForm(RecordForm[Calibration]):
    file = forms.FileField(label=_("Copy of the certificate"), required=False)

    class Meta(RecordForm.Meta):
        model = Calibration
        fields = [
            *("certificate_number", "calibrated_on", "due_on", "traceability", "certified_value"),
            *("expanded_uncertainty", "in_percent", "coverage_factor"),
        ]
