from flex.errors import Refusal, gettext_noop
from flex.providers.models import Provider


class NotTrading(Refusal):
    pass


def require_trading(provider: Provider) -> None:
    """Refuse a provider that is not approved."""
    if provider.status != Provider.Status.APPROVED:
        raise NotTrading(gettext_noop("The provider’s registration has not been approved."))
