import pytest
from django.core.exceptions import ImproperlyConfigured

from config.mail_server import from_environment

SET = {"HOST": "127.0.0.1", "FROM": "reports@lab.example"}


@pytest.fixture
def read(monkeypatch):
    def with_variables(**given):
        variables = {f"GUARDBAND_SMTP_{name}": value for name, value in given.items()}
        with monkeypatch.context() as patch:
            patch.setattr("os.environ", variables)
            return from_environment()

    return with_variables


def test_mail_is_off_until_a_host_is_named_and_then_encrypted(read):
    assert read().host == ""
    assert (read(**SET).security, read(**SET).port) == ("starttls", 587)
    assert read(**SET, SECURITY="TLS").port == 465
    assert read(**SET, SECURITY="none", PORT="2525").port == 2525


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"FROM": ""}, "FROM"),
        ({"FROM": "Lab <reports@lab.example>"}, "FROM"),
        ({"PORT": "smtp"}, "PORT"),
        ({"PORT": "70000"}, "PORT"),
        ({"SECURITY": "yes"}, "SECURITY"),
        ({"USER": "lab"}, "USER"),
        ({"USER": "lab", "PASSWORD": "secret", "SECURITY": "none"}, "PASSWORD"),
    ],
)
def test_a_wrong_setting_is_named(read, given, named):
    with pytest.raises(ImproperlyConfigured, match=f"^GUARDBAND_SMTP_{named} "):
        read(**SET | given)
