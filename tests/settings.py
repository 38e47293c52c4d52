"""The product's settings, kept away from any real installation's data."""

import atexit
import os
import shutil
import tempfile

os.environ["GUARDBAND_DATA"] = tempfile.mkdtemp(prefix="guardband-tests-")
atexit.register(shutil.rmtree, os.environ["GUARDBAND_DATA"], ignore_errors=True)
# No test, nor any server that one starts, may write to a real mail server.
os.environ.pop("GUARDBAND_SMTP_HOST", None)
os.environ.pop("GUARDBAND_URL", None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_FOLDER, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True

# On a file and not in memory, so that tests can use it from several threads.
is_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": str(DATA_FOLDER / "test.sqlite3") if is_sqlite else f"guardband_test_{os.getpid()}"
}

# Jobs that these tests start must never reach a real installation's worker.
CELERY_TASK_DEFAULT_QUEUE = f"guardband_test_{os.getpid()}"
