from lab.forms.base import RecordForm
from lab.models import Client


class ClientForm(RecordForm[Client]):
    class Meta(RecordForm.Meta):
        model = Client
        fields = ["name", "address", "contact"]
