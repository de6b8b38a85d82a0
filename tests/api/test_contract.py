"""Schemathesis against every route, with the ids of real things, so that it gets past the 404s.

The run is seeded and short. `CONTRACT_EXAMPLES=20` makes it thorough: more requests, in every scene.
"""

import os
import re
from contextlib import contextmanager
from functools import cache

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from members import rates
from members.api.people import PersonSerializer
from tests.api import generating, scenes
from tests.api.support import Script
from tests.recovery.support import POSITIONS
from tests.support.cast import FILES, PORTFOLIO

THOROUGH = int(os.environ.get("CONTRACT_EXAMPLES", 0))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
LISTED_AS = {"receipts": "bids", "pool-days": "days", "pool-withdrawals": "withdrawals"}


@cache
def document():
    GENERATOR_STATS.reset()
    return SchemaGenerator().get_schema(public=True)


def test_the_document_is_valid_and_complete():
    validate_schema(document())
    assert not GENERATOR_STATS, "drf-spectacular had to guess: see what it printed"
    lacking = [
        f"{method} {path}"
        for path, own in document()["paths"].items()
        for method, each in own.items()
        if not each.get("summary") or ((body := generating.json_body(each)) and not body.get("examples"))
    ]
    assert not lacking, "Each route needs a docstring, and each body an example"


@cache
def schema():
    loaded = schemathesis.openapi.from_dict(document())
    loaded.app = get_wsgi_application()
    return loaded


@cache
def operations():
    return [each.ok() for each in schema().get_all_operations()]


@cache
def harder(operation):
    return generating.generated(operation, THOROUGH or 2) + (generating.at_the_edges(operation) if THOROUGH else [])


@contextmanager
def undone():
    """The application runs on the test's own connection, so that each request can be rolled back."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


def parameters(path, ids):
    """Each is the id of something in the list that the path names before it."""
    kinds = {name: LISTED_AS.get(kind, kind) for kind, name in re.findall(r"([\w-]+)/{(\w+)}", path)}
    return {name: ids[kind] for name, kind in kinds.items() if ids.get(kind)}


def known_ids(cast, person):
    ids = {"people": str(cast.elm.pk), "versions": 1}
    readable = sorted((path for path, own in document()["paths"].items() if "get" in own), key=len)
    for client in (cast.api(person), cast.api(cast.officer)):
        for path in readable:
            kind, known = path.split("/")[-2], parameters(path, ids)
            if not ids.get(kind) and len(known) == path.count("{"):
                answer = client.get(path.format(**known))
                body = answer.json() if answer.status_code == 200 and "json" in answer["Content-Type"] else {}
                lists = {kind: body["results"]} if "results" in body else body
                for name, rows in lists.items():
                    if rows and isinstance(rows, list) and isinstance(rows[0], dict) and not ids.get(name):
                        ids[name] = rows[0].get("id") or rows[0].get("member")
    return ids


class Run:
    pressed = set()
    """The harder requests go once for each way that a route's example is answered, over all scenes."""

    def __init__(self, cast):
        self.cast, self.failures, self.answered = cast, {}, set()

    def visit(self, person):
        cast, script = self.cast, Script(self.cast, person)
        self.person, self.ids = person, known_ids(cast, person)
        self.token, self.approver = cast.token(person), cast.token(cast.approver)
        self.uploads = [script.upload(data) for data in (FILES["contributions"], PORTFOLIO, POSITIONS)]
        for operation in operations():
            statuses = {status for case in generating.documented(operation) for status in self.send(case)}
            reached = (operation.label, min(statuses))
            if statuses - {403, 404} and reached not in self.pressed and (THOROUGH or operation.method == "post"):
                self.pressed.add(reached)
                for case in harder(operation):
                    self.send(case)

    def send(self, case):
        case.path_parameters = (case.path_parameters or {}) | parameters(case.operation.path, self.ids)
        if not (isinstance(case.body, dict) and isinstance(case.body.get("upload"), str)):
            return [self.check(case)]
        statuses = []
        for upload in self.uploads if THOROUGH else self.uploads[:1]:
            case.body = case.body | {"upload": upload}
            statuses.append(self.check(case))
            if statuses[-1] != 400:
                break
        return statuses

    def check(self, case):
        """What is proposed is approved too, since only then does the act run."""
        with undone():
            try:
                answer = case.call(headers=self.token)
                case.validate_response(answer, checks=CHECKS)
                if answer.status_code == 202 and "consequence" in answer.json():
                    approve = schema()["/api/v1/proposals/{id}/approve/"]["POST"]
                    approval = approve.Case(path_parameters={"id": answer.json()["id"]})
                    approval.call_and_validate(headers=self.approver, checks=CHECKS)
            except (FailureGroup, Exception) as error:
                cause = getattr(error, "exceptions", [error])[0]
                failure = (
                    f"as {self.person}, {case.query or ''} {case.body!r:.400}: {type(cause).__name__} {cause!s:.400}"
                )
                self.failures.setdefault(case.operation.label, failure)
                return 500
        if answer.status_code < 300:
            self.answered.add(case.operation.label)
        return answer.status_code


@pytest.mark.parametrize("scene", scenes.ALL if THOROUGH else [scenes.briefly])
def test_no_request_meets_a_server_error_or_an_answer_that_the_schema_does_not_describe(cast, scene, monkeypatch):
    monkeypatch.setattr(rates, "charge", lambda *_: None)
    run = Run(cast)
    for people in scene(cast):
        for person in people:
            run.visit(person)
    print("Answered:", *sorted(run.answered), sep="\n")
    assert not run.failures, "\n".join(f"{label}: {failure}" for label, failure in run.failures.items())
    assert "GET /api/v1/cases/{id}/" in run.answered or "GET /api/v1/pools/{id}/" in run.answered, "No id was found"


def test_an_answer_that_lacks_a_field_would_be_noticed(cast, monkeypatch):
    monkeypatch.setattr(PersonSerializer, "to_representation", lambda *_: {"name": "Alder"})
    run = Run(cast)
    run.person, run.token = cast.alder, cast.token(cast.alder)
    run.check(schema()["/api/v1/me/"]["GET"].Case())
    assert "required property" in run.failures["GET /api/v1/me/"]
