"""Types into a self-saving editor as its script does, without a browser."""

from lab import sheets

TEXTS = ["", "0", "-1", "1e308", "x", "1\t2\n3", "readings", "formula", "on", "E = 1/0", "7"]


class Typist:
    def __init__(self, browser, url):
        self.browser, self.url, self.view = browser, url, {}
        self.send()

    def send(self, edits=(), action=None):
        change = {"edits": list(edits), "action": action, "view": self.view}
        response = self.browser.post(self.url, change, content_type="application/json")
        self.status, self.reply = response.status_code, response.json()
        self.sheet, self.findings = response.context["sheet"], response.context["findings"]
        self.html = self.reply["html"]
        return self

    def name(self, place):
        """A field's name from one whose rows are given by position or symbol."""
        name = ""
        for step in place.split("."):
            rows = sheets.find(self.sheet, name)
            if isinstance(rows, list):
                named = [row for row in rows if row.get("_symbol") == step]
                step = (named[0] if named else rows[int(step)])["key"]
            name = f"{name}.{step}".lstrip(".")
        return name

    def text(self, place):
        return sheets.find(self.sheet, self.name(place))

    def type(self, texts):
        return self.send(
            {"field": self.name(place), "was": self.text(place), "now": text}
            for place, text in texts.items()
        )

    def press(self, name, place="", argument=""):
        target = self.name(place) if place else ""
        return self.send(action={"name": name, "target": target, "argument": argument})

    def error_at(self, place):
        return self.findings.errors.get(self.name(place), "")

    def mash(self, random, actions):
        """Types odd texts into two fields, and presses a button on any row."""
        names = list(names_in(self.sheet))
        edits = [
            {"field": name, "was": was, "now": random.choice(TEXTS)}
            for name in random.sample(names, 2)
            if isinstance(was := sheets.find(self.sheet, name), str) and not name.endswith(".key")
        ]
        action = {"name": random.choice(actions), "target": random.choice(names)}
        return self.send(edits, action | {"argument": random.choice(TEXTS)})


def names_in(node, prefix=""):
    steps = node.items() if isinstance(node, dict) else ((row["key"], row) for row in node)
    for step, value in steps:
        if not step.startswith("_"):
            yield f"{prefix}{step}"
            if isinstance(value, dict | list):
                yield from names_in(value, f"{prefix}{step}.")
