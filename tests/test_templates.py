import re
from pathlib import Path

TEMPLATES = Path(__file__).parents[1] / "templates"
TRANSLATED = re.compile(r"""\b_\((["'])(.*?)\1\)""")


def test_no_text_would_show_its_per_cent_sign_twice():
    """Django doubles the sign in `_("...")`, and only `{% translate %}` undoes that."""
    texts = [
        (path.name, text)
        for path in TEMPLATES.rglob("*.html")
        for _quote, text in TRANSLATED.findall(path.read_text(encoding="utf-8"))
    ]
    assert texts
    assert [it for it in texts if "%" in it[1]] == []
