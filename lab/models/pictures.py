from base64 import b64encode

from django.db import models


class Picture(models.Model):
    """A logo, sketch or photograph. It is named by its hash, so a frozen report can cite it."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    media_type = models.CharField(max_length=20)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256

    @property
    def data_url(self) -> str:
        return f"data:{self.media_type};base64,{b64encode(self.content).decode()}"
