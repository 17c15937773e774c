from django.apps import AppConfig


class FlexConfig(AppConfig):
    name = "flex"
    default_auto_field = "django.db.models.BigAutoField"
