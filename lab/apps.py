from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules

from lab import planning, turns, word_indexes


class LabConfig(AppConfig):
    name = "lab"

    def ready(self) -> None:
        from django.contrib.auth.signals import user_logged_in

        from lab import changes, sessions
        from lab.models import Calibration, Revision
        from lab.protection import migrating

        # Importing these registers their job handlers and inbox sections.
        import_module("lab.mail.passwords")
        import_module("lab.services.calculations")
        import_module("lab.services.revisions")
        import_module("lab.services.selftests")
        import_module("lab.waiting")
        autodiscover_modules("protected")
        changes.shown_in(Calibration, "equipment")
        changes.shown_in(Revision, "study")
        connection_created.connect(turns.take_turns)
        user_logged_in.connect(sessions.begin)
        connection_created.connect(planning.without_compiling)
        pre_migrate.connect(migrating.before, self)
        post_migrate.connect(migrating.after, self)
        post_migrate.connect(word_indexes.install, self)
