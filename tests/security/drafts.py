"""A script that sets an installation up with an analyst and some drafts, and prints the way in."""

import json

from config.startup import migrate, start_django


def main():
    start_django()
    migrate()
    from django.test import Client

    from compliance.services import reports
    from lab import sheets
    from lab.models import Laboratory, Person
    from lab.services import people, studies
    from tests import making

    Laboratory.objects.create(pk=1, name="Test Laboratory")
    analyst = Person.objects.create(username="analyst", name="An analyst", role="analyst")
    manager = Person.objects.create(username="manager", name="A manager", role="qa_manager")
    browser = Client()
    browser.force_login(analyst, "django.contrib.auth.backends.ModelBackend")
    made = {name: making.study(analyst).pk for name in ("inputs", "equations", "trials")}

    with_points = sheets.Change(action=sheets.Action(name="add_point"))
    budget = studies.edit(analyst, making.study(analyst), with_points)[0]
    duplicates = making.study(analyst, "sampling/a1_lettuce_robust")
    row = {"method": making.method(analyst, manager).pk}
    made |= {
        "model": budget.sheet["model"],
        "points": budget.pk,
        "point": budget.sheet["points"][0]["key"],
        "duplicates": duplicates.pk,
        "target": studies.sheet_of(duplicates)["targets"][0]["key"],
        "report": reports.create(analyst, {"items": [{"rows": [row]}]}).pk,
        "token": people.create_token(analyst),
        "cookies": {name: it.value for name, it in browser.cookies.items()},
    }
    print(json.dumps(made))


if __name__ == "__main__":
    main()
