"""Terms with an amendment to accept, an applicant under review, an invitation, a data request."""

from datetime import datetime, timedelta

from allauth.account.models import EmailAddress
from django.contrib.auth.models import User

from flex.access.invitations import invite
from flex.access.roles import SYSTEM, Role
from flex.calendar.rules import day_at
from flex.privacy.models import Consent, DataRequest
from flex.privacy.operations import make_request
from flex.providers import applications, review
from flex.providers.models import Provider
from flex.terms.models import TermsVersion
from flex.terms.operations import accept_terms, publish_terms
from folga.demo.context import Demo
from folga.demo.steps.providers import synthetic_contact, synthetic_nif

APPLICANT = "applicant@example.org"
TERMS_PT = """\
Texto sintético, para demonstração. Não vincula ninguém.

# Participação

1. Pode candidatar-se quem tenha ou venha a ter ligação à rede, ou seja agregador registado.
2. As propostas são confidenciais até ao fim do prazo do concurso.

# Pagamento

3. O operador paga a disponibilidade e a utilização aos preços do contrato.
"""
TERMS_EN = """\
Synthetic text, for the demonstration. It binds nobody.

# Taking part

1. An entity that has or plans a grid connection, or is a registered aggregator, may apply.
2. Bids are sealed until the tender's deadline.

# Payment

3. The operator pays for availability and utilisation at the contract's prices.
"""


def build(demo: Demo) -> None:
    _terms(demo)
    _applicant(demo)
    key, provider = next(iter(demo.providers.items()))
    invite(
        address=f"colleague@{key}.example.com",
        roles=[Role.PROVIDER_OPERATOR],
        provider=provider,
        language="pt-pt",
        now=demo.now,
        by=User.objects.get(email=f"administrator@{key}.example.com"),
    )
    make_request(
        kind=DataRequest.Kind.RESTRICTION,
        detail="Vou estar de licença durante seis meses (pedido sintético).",
        now=demo.now,
        by=User.objects.get(email=f"viewer@{key}.example.com"),
    )


def _terms(demo: Demo) -> None:
    long_ago = demo.now - timedelta(days=400)
    first = _first_version(long_ago)
    for provider in demo.providers.values():
        accept_terms(provider=provider, version=first, now=long_ago, by=SYSTEM)
    members = User.objects.filter(email__endswith=".example.com")
    Consent.objects.bulk_create(Consent(user=user, given_at=long_ago) for user in members)
    publish_terms(
        number=2,
        applies_from=demo.today + timedelta(days=30),
        text_pt=f"{TERMS_PT}4. O prestador mantém os seus contactos atualizados.\n",
        text_en=f"{TERMS_EN}4. The provider keeps its contact details up to date.\n",
        summary_pt="Novo ponto 4: contactos atualizados.",
        summary_en="New point 4: up-to-date contact details.",
        now=demo.now,
        by=SYSTEM,
    )


def _first_version(published: datetime) -> TermsVersion:
    """Stored directly, since nobody is to be told today of what was published then."""
    return TermsVersion.objects.create(
        number=1,
        applies_from=day_at(published),
        published_at=published,
        text_pt=TERMS_PT,
        text_en=TERMS_EN,
        summary_pt="Primeira versão.",
        summary_en="First version.",
    )


def _applicant(demo: Demo) -> None:
    user = User.objects.create_user(APPLICANT, APPLICANT)
    EmailAddress.objects.create(user=user, email=APPLICANT, verified=True, primary=True)
    provider = applications.apply(
        name="Frio da Serra (synthetic)",
        nif=synthetic_nif(99),
        kind=Provider.Kind.CONNECTED,
        contact=synthetic_contact(APPLICANT),
        can_vary_load=True,
        consents=True,
        accepted_terms=1,
        now=demo.now - timedelta(days=2),
        by=user,
    )
    question = review.ask_question(
        provider=provider,
        text="Que cargas podem ser reduzidas, e durante quanto tempo?",
        now=demo.now - timedelta(days=1),
        by=SYSTEM,
    )
    answer = "Os compressores das câmaras de frio: cerca de 180 kW, até duas horas."
    applications.answer_question(question=question, answer=answer, now=demo.now, by=user)
