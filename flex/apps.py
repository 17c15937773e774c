from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.core import checks


class FlexConfig(AppConfig):
    name = "flex"
    default_auto_field = "django.db.models.BigAutoField"

    def ready(self) -> None:
        from flex.access.checks import check_guards
        from flex.host.checks import check_host
        from flex.notifications.language import note_first_language

        checks.register(check_guards, checks.Tags.urls)
        checks.register(check_host)
        user_logged_in.connect(note_first_language)
