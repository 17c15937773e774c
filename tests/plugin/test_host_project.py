"""A project from `startproject`, with its own users and login, set up as the manual says."""

import json
import subprocess
import sys
from pathlib import Path

from django.core.management import call_command

from tests.folga.running import environment
from tests.plugin.manual import commands, snippets
from tests.settlement.cases.conftest import CPE, document, write  # noqa: F401

OWN_FILES = {
    "people/__init__.py": "",
    "people/migrations/__init__.py": "",
    "people/models.py": """
import uuid
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

class Person(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    badge = models.CharField(max_length=100, unique=True)
    mail = models.EmailField()
    is_active = models.BooleanField(default=True)
    USERNAME_FIELD, EMAIL_FIELD = "badge", "mail"
    objects = BaseUserManager()
""",
    "company/settings.py": """
INSTALLED_APPS += ["people"]
MIDDLEWARE += ["django.contrib.auth.middleware.LoginRequiredMiddleware"]
AUTH_USER_MODEL = "people.Person"
LOGIN_URL = "door"
ALLOWED_HOSTS = ["testserver"]
DEBUG = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
""",
    "company/urls.py": """
from django.contrib.auth.views import LoginView, LogoutView
urlpatterns += [
    path("door/", LoginView.as_view(), name="door"),
    path("exit/", LogoutView.as_view(), name="logout"),
]
""",
}


def append(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("a") as opened:
        opened.write(text)


def test_a_blank_project_serves_the_pages_and_settles_a_case(tmp_path, document, write):  # noqa: F811
    call_command("startproject", "company", str(tmp_path))
    for name, text in OWN_FILES.items():
        append(tmp_path / name, text)
    for name in ("settings.py", "urls.py"):
        append(tmp_path / "company" / name, snippets(name)[0])
    append(tmp_path / "visit.py", Path(__file__).with_name("visit.py").read_text())
    steps = json.dumps([["makemigrations", "people"], *commands()])
    result = subprocess.run(
        [sys.executable, "visit.py", steps, write(document)],
        cwd=tmp_path,
        env=environment(tmp_path / "unused", DJANGO_SETTINGS_MODULE="company.settings"),
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert result.returncode == 0, result.stderr[-4000:]
    seen = json.loads(result.stdout)

    assert seen["settled"] == seen["recomputed"]
    assert seen["settled"]["total_eur"] == "30.00"
    assert seen["appointed"] == ["administrator"]
    for who, least in {"visitor": 5, "stranger": 8, "owner": 30, "maria": 50}.items():
        pages = seen["pages"][who]
        assert pages["/market/"] == 200
        assert sum(status == 200 for status in pages.values()) >= least
        assert max(pages.values()) < 500
    assert seen["pages"]["stranger"]["/market/settlement/runs/"] == 403
    assert seen["turned_away"] == "/door/?next=/market/settlement/runs/"
    assert seen["outside"] == ["/door/", "/exit/"]
    assert set(seen["static"].values()) == {True}
    assert "Mercado local de flexibilidade" in seen["portuguese"]
    assert CPE in seen["api"]
    assert not (tmp_path / "unused").exists()
