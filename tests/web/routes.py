"""Every route that the application has, and everything that it stores."""

import re
import uuid
import zipfile
from io import BytesIO

from django.apps import apps
from django.core import serializers
from django.urls import URLResolver, get_resolver

from standbook.web.accounts.models import User
from tests.web.world import content_of

_NAME = r"<(?:\w+:)?(\w+)>"


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            # allauth writes two of its routes as regular expressions.
            yield "/" + re.sub(r"\(\?P(<\w+>)[^)]*\)|[$^]", r"\1", prefix + str(pattern.pattern))


def names_in(route):
    return set(re.findall(_NAME, route))


NOWHERE = {name: uuid.UUID(int=0) if name.endswith("_id") else 0 for route in routes() for name in names_in(route)}


def url_of(route, values):
    return re.sub(_NAME, lambda match: str(values[match[1]]), route)


def everything_stored():
    models = [each for each in apps.get_models() if each.__module__.startswith("standbook.") and each is not User]
    return serializers.serialize("json", [row for model in models for row in model.objects.order_by("pk")])


def text_of(response):
    content = content_of(response)
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(BytesIO(content))
        content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace")
