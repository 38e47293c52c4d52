"""Types into a self-saving editor as its script does, without a browser."""

from lab import sheets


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
