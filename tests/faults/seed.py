"""Fills an empty installation with submitted reports and a draft study, and prints the keys."""

import json

from config.startup import migrate, start_django

REPORTS = 6


def seed():
    from django.test import Client as Browser

    from lab.access import Role
    from lab.models import Client, Laboratory, Person
    from lab.services import installation, people, studies
    from tests.compliance.bench import Bench, budget
    from tests.making import PASSWORD

    laboratory = Laboratory(name="Lab", address="1 Road", web_address="https://lab.example")
    installation.set_up(laboratory, Person(username="admin", name="A", role=Role.ADMIN), PASSWORD)
    password = Person.objects.get().password

    def person(role, **fields):
        return Person.objects.create(
            username=role.value, name=role.value, role=role, password=password, **fields
        )

    client = Client.objects.create(name="Water Company", address="2 Street")
    person(Role.CLIENT, client=client, email="contact@client.example")
    bench = Bench(person(Role.ANALYST), person(Role.QA_MANAGER), client)
    browser = Browser()
    browser.force_login(bench.manager, "django.contrib.auth.backends.ModelBackend")
    return {
        "token": people.create_token(bench.manager),
        "session": browser.session.session_key,
        "study": studies.create(bench.analyst, budget()).pk,
        "reports": [bench.submitted().pk for _ in range(REPORTS)],
    }


if __name__ == "__main__":
    start_django()
    migrate()
    print(json.dumps(seed()))
