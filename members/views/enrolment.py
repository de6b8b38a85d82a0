"""Setting up an authenticator app: at the first sign-in, or later for a new phone."""

import secrets
from base64 import b32encode
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, urlencode

import segno
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.crypto import salted_hmac

from core.forms import form_page
from core.models import House
from members.models import Person
from members.services import factors

SEED = "enrolment_seed"


def page(
    request: HttpRequest,
    person: Person,
    form: forms.Form,
    then: Callable[[list[str]], HttpResponse],
    *,
    replace: bool,
    first: Callable[[dict[str, Any]], None] | None = None,
) -> HttpResponse:
    """Show a new secret until a code proves it. `first` may refuse; `then` gets the recovery codes."""
    # Sessions are in the database, so this one holds a seed that is of no use without the key file.
    seed = request.session.setdefault(SEED, secrets.token_hex(32))
    secret = salted_hmac("members.enrolment", seed, algorithm="sha256").digest()[:20]

    def submit(data: dict[str, Any]) -> HttpResponse:
        if first:
            first(data)
        codes = factors.enrol(person=person, secret=secret, code=data["code"], replace=replace)
        del request.session[SEED]
        return then(codes)

    key, issuer = b32encode(secret).decode(), f"Closeout {House.get().name}".replace(":", " ")[:60]
    query = urlencode({"secret": key, "issuer": issuer}, quote_via=quote)
    code = segno.make(f"otpauth://totp/{quote(issuer, safe='')}:{quote(person.username)}?{query}")
    context = {
        "picture": code.svg_inline(scale=4, light="#fff", title="QR code for your authenticator app"),
        "key": " ".join(key[start : start + 4] for start in range(0, len(key), 4)),
        "replace": replace,
    }
    return form_page(request, form, submit, template="members/enrol.html", **context)


def codes_page(request: HttpRequest, codes: list[str], onward: str) -> HttpResponse:
    return render(request, "members/recovery_codes.html", {"codes": codes, "onward": onward})
