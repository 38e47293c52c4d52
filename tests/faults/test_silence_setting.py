import pytest
from django.core.exceptions import ImproperlyConfigured

from config import environment


@pytest.mark.parametrize("text", ["0", "-5", "1.5", "half a minute", "3601"])
def test_a_silence_that_is_no_sensible_number_of_seconds_is_refused(monkeypatch, text):
    monkeypatch.setenv("GUARDBAND_JOB_SILENCE", text)
    with pytest.raises(ImproperlyConfigured, match="GUARDBAND_JOB_SILENCE must be whole seconds"):
        environment.job_silence()
