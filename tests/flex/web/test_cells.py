from decimal import Decimal

import django_tables2 as tables
import pytest
from django.template import Context, Template
from django.test.utils import override_script_prefix
from django.utils import translation
from django.utils.html import format_html

from flex.assets.models import Asset
from flex.providers.models import Provider
from flex.web.columns import KiloColumn
from flex.web.links import addresses

OURS = Template("{% load folga %}{% table_rows table %}")
LIBRARYS = Template(
    "{% for row in table.paginated_rows %}<tr>{% for column, cell in row.items %}"
    "<td {{ column.attrs.td.as_html }}>{{ cell }}</td>{% endfor %}</tr>\n{% endfor %}"
)


class Varied(tables.Table):
    name = tables.Column(linkify=("flex:asset", [tables.A("pk")]), attrs={"td": {"class": "a"}})
    technology = tables.Column()
    owner = tables.Column(accessor="provider__name")
    standing = tables.Column(accessor="provider__status")
    installed_w = KiloColumn()
    latitude = tables.Column()
    absent = tables.Column(default="none")
    marked = tables.Column(empty_values=())

    def render_marked(self, record):
        return format_html("<b>{}</b>", record.name)


@pytest.mark.parametrize("language", ["en", "pt"])
def test_rows_are_drawn_as_the_library_draws_them(language):
    owner = Provider(name='"Sol" & <Vento>', status=Provider.Status.APPLIED)
    assets = [
        Asset(pk=1, name="<i>", technology="wind", installed_w=1, latitude=Decimal("38.5")),
        Asset(pk=2000, name="", technology="load", installed_w=1_234_500, provider=owner),
    ]
    context = Context({"table": Varied(assets)})
    with translation.override(language):
        drawn = OURS.render(context)
        assert drawn == LIBRARYS.render(context).rstrip()
    assert '<a href="/assets/1/">&lt;i&gt;</a>' in drawn
    assert "&quot;Sol&quot; &amp; &lt;Vento&gt;" in drawn


def test_addresses_follow_the_sites_prefix():
    with override_script_prefix("/918273645/"):
        assert addresses("flex:asset")(12_345) == "/918273645/assets/12345/"
