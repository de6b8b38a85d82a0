"""Requests for one operation of the OpenAPI document."""

import re
from contextlib import suppress

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode

NOBODYS = "00000000-0000-4000-8000-000000000000"
EDGES = {
    str: ["", "0", "-0.01", "99999999999999.99", "-99999999999999.99", "Ł" * 299, NOBODYS, "2200-12-31T23:59:59-23:00"],
    int: [0, -1, 2**31, 10**18 - 1],
    list: [[]],
}


def json_body(operation):
    return operation.get("requestBody", {}).get("content", {}).get("application/json")


def documented(operation):
    """The examples; or, without a body, the bare request."""
    examples = (json_body(operation.definition.raw) or {}).get("examples", {}).values()
    return [_case(operation, each["value"]) for each in examples] or [_case(operation)]


def at_the_edges(operation):
    """Each example with one value pushed to an edge: unlike a random body, it gets as far as the service."""
    bodies = [case.body for case in documented(operation) if isinstance(case.body, dict)]
    return [_case(operation, changed) for body in bodies for changed in _changed(body)]


def generated(operation, count):
    """By Schemathesis: requests that fit the schema, and requests that do not."""
    found = []
    seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

    def draw(mode):
        @settings(seeded, max_examples=count, phases=[Phase.generate])
        @given(st.data())
        def one(data):
            found.append(data.draw(operation.as_strategy(generation_mode=mode)))

        with suppress(Unsatisfiable):
            one()

    for mode in GenerationMode if json_body(operation.definition.raw) or operation.query else ():
        draw(mode)
    return found


def _changed(value):
    yield from EDGES.get(type(value), ())
    if isinstance(value, dict):
        yield from (value | {key: each} for key in value for each in _changed(value[key]))
    elif isinstance(value, list) and value:
        yield from ([each, *value[1:]] for each in _changed(value[0]))
        yield value * 2


def _case(operation, body=None):
    parameters = dict.fromkeys(re.findall(r"{(\w+)}", operation.path), NOBODYS)
    content = {} if body is None else {"body": body, "media_type": "application/json"}
    return operation.Case(path_parameters=parameters, headers={"Idempotency-Key": "k"}, **content)
