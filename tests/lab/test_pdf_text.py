from io import BytesIO

import pytest
from django.template import engines
from pypdf import PdfReader

from lab.pdf import render_pdf

PAGE = """
    {% extends "pdf.html" %}
    {% block body %}
      <div class="paper"><p dir="{{ direction }}">{{ name }}</p><p>lead (total) [a] ≤ b</p></div>
    {% endblock %}
"""


@pytest.mark.parametrize("direction", ["rtl", "ltr"])
def test_brackets_in_a_right_to_left_name_leave_the_other_text_alone(direction, monkeypatch):
    page = engines["django"].from_string(PAGE)
    monkeypatch.setattr("lab.pdf.render_to_string", lambda template, context: page.render(context))
    pdf = render_pdf("", {"name": "شركة (المياه) [قطر] ≥ ماء", "direction": direction})
    assert "lead (total) [a] ≤ b" in PdfReader(BytesIO(pdf)).pages[0].extract_text()
