import pytest
from django import forms
from pytest_django.asserts import assertHTMLEqual

from flex.web.forms import control

FLAT = [("", "All"), (1234, "<b>A & B</b>"), ('"x"', "Quoted")]


@pytest.mark.parametrize("choices", [FLAT, [("Group", FLAT)]])
@pytest.mark.parametrize("data", [None, {"one": "1234"}, {"one": '"x"'}])
def test_a_choice_is_rendered_as_django_renders_it(choices, data):
    class Form(forms.Form):
        one = forms.ChoiceField(choices=choices, help_text="Choose.")

    field = Form(data)["one"]
    assertHTMLEqual(control(field), field.as_widget(attrs={"class": "form-select"}))
