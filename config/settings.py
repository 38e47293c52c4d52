import os
from datetime import timedelta
from importlib.resources import files
from pathlib import Path

import django_stubs_ext

from config import environment, invocation, mail_server, proxy
from guardband import limits
from guardband.version import __version__

django_stubs_ext.monkeypatch()

# A wheel carries templates and static files inside this package; a checkout has them beside it.
PACKAGE = Path(__file__).resolve().parent
ASSETS = PACKAGE.parent if invocation.IS_CHECKOUT else PACKAGE
DATA_FOLDER = environment.data_folder()

DEBUG = False
SECRET_KEY = environment.secret_key(DATA_FOLDER)
AUDIT_KEY = environment.audit_key(DATA_FOLDER, SECRET_KEY)
ALLOWED_HOSTS = environment.allowed_hosts()
DATABASES = {"default": environment.database(DATA_FOLDER)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
DATA_UPLOAD_MAX_MEMORY_SIZE = limits.REQUEST_BYTES

PROXY = proxy.from_environment()
PUBLIC_ORIGIN = PROXY.origin if PROXY else ""
if PROXY:
    # The web server, not Django, reads the forwarded scheme and address: it knows who sent them.
    ALLOWED_HOSTS.append(PROXY.host)
    CSRF_TRUSTED_ORIGINS = [PROXY.origin]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = PROXY.authority
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = int(timedelta(days=365).total_seconds())
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LANGUAGE_CODE = "en-gb"
# Text is marked for translation, but has none yet, and looking for one slows every keystroke.
USE_I18N = False
TIME_ZONE = os.environ.get("GUARDBAND_TIME_ZONE", "UTC")

INSTALLED_APPS = [
    "config.apps.WiringConfig",
    "lab",
    "budgets",
    "sampling",
    "gas",
    "compliance",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]

MIDDLEWARE = [
    "lab.middleware.set_policy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "lab.middleware.protect_responses",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "lab.middleware.screen_requests",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "lab.sessions.Gate",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "lab.templatetags.display",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "lab.views.context.page",
            ],
        },
    }
]
FORM_RENDERER = "lab.forms.base.Renderer"

STATIC_URL = "/static/"
TYPEFACES = ("fontpkg_inter", "fontpkg_noto_sans_arabic")
STATICFILES_DIRS = [
    ASSETS / "static",
    *(("fonts", str(files(package) / "files")) for package in TYPEFACES),
]
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "lab.Person"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}"}
    for name in ("MinimumLengthValidator", "CommonPasswordValidator", "NumericPasswordValidator")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
CSRF_FAILURE_VIEW = "lab.views.errors.expired_form"
PASSWORD_RESET_TIMEOUT = int(timedelta(days=7).total_seconds())
SESSION_IDLE_SECONDS = 60 * environment.whole_number("GUARDBAND_IDLE_MINUTES", 60, least=2)
SESSION_COOKIE_AGE = 3600 * environment.whole_number("GUARDBAND_SESSION_HOURS", 12, least=1)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

_smtp = mail_server.from_environment()
EMAIL_HOST, EMAIL_PORT = _smtp.host, _smtp.port
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _smtp.user, _smtp.password
EMAIL_USE_TLS, EMAIL_USE_SSL = _smtp.security == "starttls", _smtp.security == "tls"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = _smtp.sender

AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
# Axes keeps what was posted with a wrong password, but for `password` and these.
AXES_SENSITIVE_PARAMETERS = [
    *("username", "ip_address", "old_password", "new_password1", "new_password2"),
    *("code", "encrypted_secret"),
]
AXES_LOCKOUT_CALLABLE = "lab.views.errors.locked_out"
AXES_VERBOSE = False

KNOX_TOKEN_MODEL = "knox.AuthToken"
REST_KNOX = {"TOKEN_TTL": None}
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["lab.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["lab.api.authentication.HasAbility"],
    "DEFAULT_PARSER_CLASSES": ["lab.api.parsing.DocumentParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "lab.api.parsing.LenientNegotiation",
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "lab.api.paging.Search",
    ],
    "DEFAULT_PAGINATION_CLASS": "lab.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "lab.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "lab.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Guardband",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Make a token under **Your account**, and send `Authorization: Token <token>`. Every error "
        'is `{"errors": [{"path", "message"}]}`. Every POST takes an `Idempotency-Key`, and every '
        "paged list takes `changed_since`. The examples under **evaluate** show each kind."
    ),
    # The first in which Pydantic's JSON schemas can stand as they are.
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "lab.api.shapes.add_to",
        "lab.api.examples.add_to",
    ],
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": True,
        "docExpansion": "none",
        "defaultModelsExpandDepth": 0,
        "filter": True,
    },
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "ENUM_NAME_OVERRIDES": {
        "JobStatus": "lab.models.Job.Status",
        "ReportStatus": "compliance.models.Report.Status",
        "ReportType": "compliance.models.Report.Type",
        "RevisionStatus": "lab.models.Revision.Status",
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "weasyprint": {"level": "ERROR"},
    },
}

JOB_SILENCE = environment.job_silence()

CELERY_TASK_ROUTES = ["lab.jobs.route"]
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = os.environ.get("GUARDBAND_QUEUE", "guardband")
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object]
if os.environ.get("REDIS_URL"):
    CELERY_BROKER_URL = os.environ["REDIS_URL"]
    # A page must not hang on a broker that is away or silent: a worker is called again later.
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 2,
        "socket_timeout": 2,
        "max_retries": 0,
    }
else:
    QUEUE_FOLDER = DATA_FOLDER / "queue"
    QUEUE_FOLDER.mkdir(exist_ok=True)
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "config.folder_broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(QUEUE_FOLDER), "polling_interval": 0.05}
