from urllib.parse import urlsplit

from django import template

from lab.models import Laboratory

register = template.Library()


@register.filter
def links_to_itself(laboratory: Laboratory) -> bool:
    return urlsplit(laboratory.link("/")).hostname in ("localhost", "127.0.0.1", "::1")
