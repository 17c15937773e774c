from django.apps import AppConfig
from django.core import checks


class FlexConfig(AppConfig):
    name = "flex"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from flex.access.checks import check_guards

        checks.register(check_guards, checks.Tags.urls)
