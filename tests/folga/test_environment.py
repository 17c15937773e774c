from functools import partial

import pytest

from folga import environment
from tests.folga import running

SWITCH = partial(environment.switch, default=True)
NUMBER = partial(environment.number, default=3, least=1)
RATE = partial(environment.rate, default="5/minute")
LEVEL = partial(environment.log_level, default="WARNING")


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (SWITCH, "", True),
        (SWITCH, "False ", False),
        (SWITCH, "0", False),
        (SWITCH, "yes", True),
        (NUMBER, "", 3),
        (NUMBER, "12", 12),
        (RATE, "", "5/minute"),
        (RATE, "100/s", "100/s"),
        (LEVEL, "info", "INFO"),
        (environment.pairs, "labels=end,dates=dmy", {"labels": "end", "dates": "dmy"}),
        (environment.database, "", {}),
    ],
)
def test_an_empty_variable_is_its_default_and_others_are_read(monkeypatch, read, text, value):
    monkeypatch.setenv("SETTING", text)
    assert read("SETTING") == value


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (SWITCH, "ture"),
        (NUMBER, "three"),
        (NUMBER, "0"),
        (RATE, "12"),
        (RATE, "12/month"),
        (LEVEL, "loud"),
        (environment.pairs, "labels"),
        (environment.database, "postgres//folga:hunter2@host/name"),
        (environment.database, "postgress://folga:hunter2@host/name"),
        (environment.database, "postgresql://folga:hunter2/x@host/name"),
        (environment.cache, "127.0.0.1:6379"),
        (environment.mail_server, "mail.example.org"),
    ],
)
def test_a_wrong_value_is_refused_by_name_and_is_not_repeated(monkeypatch, read, text):
    monkeypatch.setenv("SETTING", text)
    with pytest.raises(SystemExit, match=r"^SETTING must be ") as refusal:
        read("SETTING")
    assert "hunter2" not in str(refusal.value)


def test_a_misspelt_switch_stops_the_site_rather_than_turn_off_the_second_approver(tmp_path):
    result = running.folga("check", env=running.environment(tmp_path, FOLGA_SECOND_APPROVER="ture"))
    assert result.returncode == 1
    assert result.stderr == "FOLGA_SECOND_APPROVER must be true or false.\n"
