"""The routes that the product has."""

from django.urls import URLResolver, get_resolver

ROOT = "/api/v1/"


def routes(patterns=None, prefix=""):
    """Pairs of a route's name, such as `api:report-list`, and its view."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from routes(pattern.url_patterns, prefix + namespace)
        else:
            yield f"{prefix}{pattern.name}", pattern.callback


def methods_of(view):
    if hasattr(view, "actions"):
        return {name.upper() for name in view.actions}
    return {name.upper() for name in view.cls.http_method_names if hasattr(view.cls, name)}


def lists():
    return [name for name, view in routes() if "list" in getattr(view, "actions", {}).values()]
