"""`python -m tests.support.contents` prints every row of every model, without the help of the backup's code."""

import json
import os

import django
from django.apps import apps

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()


def exactly(value):
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else f"{type(value).__name__} {value}"


for model in apps.get_models(include_auto_created=True):
    for row in model._base_manager.values():
        print(model._meta.label, json.dumps(row, default=exactly, sort_keys=True))
