"""Tokens as the token route stores them, without the slow check of a client's secret."""

from datetime import timedelta

from django.utils import timezone
from django.utils.crypto import get_random_string
from oauth2_provider.models import get_access_token_model, get_application_model

from flex.api.models import ApiClient
from flex.api.tokens import TOKEN_SECONDS


def token_for(client: ApiClient) -> str:
    text = get_random_string(30)
    get_access_token_model().objects.create(
        application=get_application_model().objects.get(client_id=client.client_id),
        token=text,
        scope=" ".join(client.scopes),
        expires=timezone.now() + timedelta(seconds=TOKEN_SECONDS),
    )
    return text
