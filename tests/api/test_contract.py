"""Schemathesis against every route, with the ids of real things, so that it gets past the 404s.

The run is seeded and short. `CONTRACT_EXAMPLES=30` makes it thorough.
"""

import os
import re
from collections import defaultdict
from contextlib import contextmanager

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from members import rates
from tests.api.support import Script
from tests.support.cast import FILES, millions

EXAMPLES = int(os.environ.get("CONTRACT_EXAMPLES", 1))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def document():
    GENERATOR_STATS.reset()
    return SchemaGenerator().get_schema(public=True)


def test_the_document_is_valid_and_complete(document):
    validate_schema(document)
    assert not GENERATOR_STATS, "drf-spectacular had to guess: see what it printed"
    lacking = []
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            body = operation.get("requestBody", {}).get("content", {}).get("application/json")
            if not operation.get("summary") or (body and not body.get("examples")):
                lacking.append(f"{method} {path}")
    assert not lacking, "Each route needs a docstring, and each body an example"


@contextmanager
def undone():
    """The application runs on the test's own connection, so that each request can be rolled back."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def stages(cast):
    """One default, from its draft to its result."""
    cast.draft()
    yield "draft"
    cast.auction = cast.staff.publish(cast.case.auctions.get())
    cast.bid(cast.birch, millions(-135))
    yield "open"
    cast.close()
    yield "closed"
    cast.staff.accept(cast.auction)
    yield "accepted"


def address(path, ids):
    """Its parameters, each being the id of something that the list before it gives."""
    return {name: ids[kind] for kind, name in re.findall(r"([\w-]+)/{(\w+)}", path) if ids.get(kind)}


def known_ids(document, cast, client):
    ids = {
        "portfolios": str(cast.auction.portfolio_id) if "auction" in vars(cast) else None,
        "people": str(cast.elm.pk),
    }
    for path in sorted((path for path, own in document["paths"].items() if "get" in own), key=len):
        if not path.endswith("}/") and len(found := address(path, ids)) == path.count("{"):
            answer = client.get(path.format(**found))
            listed = answer.json().get("results") if answer.get("Content-Type") == "application/json" else None
            if listed and not ids.get(kind := path.split("/")[-2]):
                ids[kind] = listed[0].get("id")
    return ids


def cases_of(operation):
    """The documented example, and generated requests that fit the schema or do not."""
    body = operation.definition.raw.get("requestBody", {}).get("content", {}).get("application/json")
    bodies = [
        {"body": each["value"], "media_type": "application/json"} for each in (body or {}).get("examples", {}).values()
    ]
    unknown = dict.fromkeys(re.findall(r"{(\w+)}", operation.path), "00000000-0000-4000-8000-000000000000")
    found = [
        operation.Case(path_parameters=unknown, headers={"Idempotency-Key": "k"}, **each) for each in bodies or [{}]
    ]
    for mode in GenerationMode if body or operation.query else ():

        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(st.data())
        def draw(data):
            found.append(data.draw(operation.as_strategy(generation_mode=mode)))  # noqa: B023

        draw()
    return found


def test_no_request_meets_a_server_error_or_an_answer_that_the_schema_does_not_describe(cast, document, monkeypatch):
    schema = schemathesis.openapi.from_dict(document)
    schema.app = get_wsgi_application()
    monkeypatch.setattr(rates, "charge", lambda *_: None)
    cases = [case for operation in schema.get_all_operations() for case in cases_of(operation.ok())]
    upload = Script(cast, cast.officer).upload(FILES["contributions"])
    failures, statuses = {}, defaultdict(set)
    briefly = {"open": [cast.alder], "closed": [cast.officer]}
    for stage in stages(cast):
        for person in (cast.officer, cast.alder) if EXAMPLES > 1 else briefly.get(stage, ()):
            token = cast.token(person)
            ids = known_ids(document, cast, cast.api(person))
            for case in cases:
                case.path_parameters = (case.path_parameters or {}) | address(case.operation.path, ids)
                if isinstance(case.body, dict) and "upload" in case.body:
                    case.body = case.body | {"upload": upload}
                with undone():
                    try:
                        answer = case.call(headers=token)
                        statuses[case.operation.label].add(answer.status_code)
                        case.validate_response(answer, checks=CHECKS)
                    except (FailureGroup, Exception) as error:
                        cause = getattr(error, "exceptions", [error])[0]
                        failures.setdefault(
                            case.operation.label, f"{stage}, {person}, {case.query}, {case.body}: {cause!r:.600}"
                        )
    assert not failures, "\n".join(f"{label}: {failure}" for label, failure in failures.items())
    unreached = [label for label, seen in statuses.items() if min(seen) >= 300]
    assert len(unreached) < len(statuses) / 2, unreached
