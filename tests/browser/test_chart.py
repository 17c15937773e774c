from django.http import HttpResponse
from django.template import RequestContext, Template
from django.urls import include, path
from playwright.sync_api import expect

PAGE = """{% extends "flex/base.html" %}{% load folga %}
{% block content %}{% chart figure "Power" %}{% endblock %}"""
FIGURE = {
    "data": [{"y": [1000.5, 1001.5], "marker": {"color": [1, 2], "showscale": True}}],
    "layout": {"yaxis": {"dtick": 0.5}, "title": {"text": "<b>Bold</b>"}},
}


def chart_page(request):
    return HttpResponse(Template(PAGE).render(RequestContext(request, {"figure": FIGURE})))


urlpatterns = [path("chart/", chart_page), path("", include("folga.urls"))]


def test_a_chart_has_portuguese_numbers_and_no_button_that_sends_data_away(page, settings):
    settings.ROOT_URLCONF = __name__
    page.goto("/chart/")
    page.get_by_role("button", name="Português").click()
    expect(page.locator(".ytick").first).to_have_text("1\xa0000,5")
    titles = page.locator(".modebar-btn").evaluate_all("all => all.map(one => one.dataset.title)")
    assert titles == ["Ampliar", "Reduzir", "Repor os eixos", "Descarregar o gráfico em PNG"]
    # Under the content policy, Plotly's own rules and a label's bold still apply.
    expect(page.locator(".main-svg").first).to_have_css("position", "absolute")
    expect(page.locator(".gtitle tspan")).to_have_css("font-weight", "700")
    expect(page.locator(".cbfill")).to_be_visible()
