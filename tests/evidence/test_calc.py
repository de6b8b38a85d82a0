import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from core.errors import Refused
from core.rules.document import MAX_BYTES
from evidence.calc import calculate

TESTS = Path(__file__).parent.parent
EXAMPLES = sorted((TESTS / "examples").glob("*.json"))


def example(name):
    return json.loads((TESTS / "examples" / f"{name}.json").read_text())


def run(case):
    return calculate(case["kind"], json.dumps(case["input"]).encode())


def changed(name, path, value):
    case = example(name)
    target = case["input"]
    for step in path[:-1]:
        target = target[step]
    target[path[-1]] = value
    return case


def paths(value):
    """The path of everything inside a document."""
    if isinstance(value, dict | list):
        for step in value if isinstance(value, dict) else range(len(value)):
            yield (step,)
            yield from ((step, *rest) for rest in paths(value[step]))


def cut_to(expected, actual):
    """`actual` without the keys that `expected` does not mention."""
    if isinstance(expected, dict):
        return {key: cut_to(value, actual[key]) for key, value in expected.items()}
    if isinstance(expected, list):
        return [cut_to(*pair) for pair in zip(expected, actual, strict=True)]
    return actual


@pytest.mark.parametrize("name", [path.stem for path in EXAMPLES])
def test_the_worked_example_holds(name):
    case = example(name)
    if "refused" in case:
        with pytest.raises(Refused, match=case["refused"]):
            run(case)
    else:
        assert cut_to(case["expected"], json.loads(json.dumps(run(case)))) == case["expected"]


def test_calc_needs_no_django():
    script = "import sys, evidence.calc; sys.exit('django' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], cwd=TESTS.parent, check=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_from_any_usual_editor_is_read(encoding):
    case = changed("single-obligations", ("members", 0, "member"), "Société")
    data = json.dumps(case["input"], ensure_ascii=False).encode(encoding)
    assert calculate("obligations", data)["members"]["Société"]["mandatory"]


UNREADABLE = {
    "empty": b" \n",
    "line 2, column 1": b'{"segments":\n}',
    "not text": '{"é": 1}'.encode("latin-1"),
    "ccp: This key occurs twice": b'{"ccp": {}, "ccp": {}}',
    "nested too deeply": b"[" * 100_000,
    "number that is too large": b"9" * 10_000,
    "too large to read": b"1e99999999999999999999999",
    "NaN is not a number": b'{"ccp": NaN}',
    "Expected an object, not a list": b"[]",
    "defaulter: Missing": b"{}",
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_file_is_refused_with_the_cause(cause):
    with pytest.raises(Refused, match=cause):
        calculate("waterfall", UNREADABLE[cause])


def test_an_oversized_file_is_refused():
    with pytest.raises(Refused, match="32 MB"):
        calculate("waterfall", b" " * (MAX_BYTES + 1))


def test_an_unknown_kind_is_refused_with_the_known_ones():
    with pytest.raises(Refused, match=r"auction, .*waterfall"):
        calculate("lottery", b"{}")


@pytest.mark.parametrize(
    ("name", "path", "value", "message"),
    [
        ("single-tie", ("lines", 0, "bid"), "1,5", "lines[0].bid: Write an amount"),
        ("single-tie", ("lines", 0, "bid"), 1.5, "lines[0].bid: Write an amount"),
        ("single-tie", ("lines", 0, "units"), True, "lines[0].units: Expected a whole number, not true"),
        ("single-tie", ("lines", 0, "units"), 2, "lines[0].units: In a single-unit"),
        ("single-tie", ("lines", 1, "id"), "1", "lines[1].id: '1' occurs twice"),
        ("single-tie", ("lines", 1, "bidd"), "1", "lines[1].bidd: There is no such field. Did you mean 'bid'?"),
        ("single-tie", ("units",), 2, "units: A single-unit"),
        ("single-tie", ("unit_margin",), "-1", "unit_margin: This amount cannot be negative"),
        ("single-tie", ("participants", 1, "member"), "A", "participants[1].member: 'A' occurs twice"),
        ("single-tie", ("participants", 1, "minimum"), 2, "participants[1].minimum: In a single-unit"),
        ("single-tie", ("total_contributions",), "1.00", "total_contributions: This is less"),
        ("single-tie", ("currency",), "eur", "currency: Expected one of"),
        ("single-tie", ("clearing_currency",), "USD", "rate: Missing"),
        ("single-tie", ("rate",), "0", "rate: A rate must be above zero"),
        ("single-tie", ("rulebook",), {"penalty_cap": "-1"}, "rulebook.penalty_cap: This amount"),
        ("single-obligations", ("members", 0, "licensed"), "no", "members[0].licensed: Expected true or false"),
        ("single-obligations", ("members", 0, "trades"), -1, "members[0].trades: This must be from 0"),
        ("waterfall-surplus", ("members", 0, "member"), "", "members[0].member: A name"),
        ("waterfall-surplus", ("members", 0, "contributions", "IRX"), "1", "members[0].contributions: 'IRX' is not"),
        ("waterfall-surplus", ("members", 0, "weights"), {"IRX": {}}, "members[0].weights: 'IRX' is not"),
        ("waterfall-surplus", ("ccp", "skin"), "-1", "ccp.skin: This amount cannot be negative"),
    ],
)
def test_bad_input_is_refused_with_its_path_and_cause(name, path, value, message):
    with pytest.raises(Refused) as refusal:
        run(changed(name, path, value))
    assert str(refusal.value).startswith(message)


@pytest.mark.parametrize("name", ["single-senior-option", "single-obligations", "waterfall-penalty-offset"])
def test_no_wrong_value_anywhere_raises_anything_but_a_refusal(name):
    wrong = [None, True, -1, 0, 10**30, 0.5, "", "0", "-1", "1/0", "\ud800", "9" * 5000, [], [[]], {}, {"": {}}]
    for path in paths(example(name)["input"]):
        for value in wrong:
            with suppress(Refused):
                json.dumps(run(changed(name, path, value)), ensure_ascii=False).encode()


@pytest.mark.parametrize(
    ("fields", "clearing_currency", "penalty"),
    [
        ({}, "EUR", "1500000.00"),
        ({"currency": "JPY"}, "JPY", "1500000"),
        ({"currency": "JPY", "rate": "0.006"}, "EUR", "1500000.00"),
        ({"currency": "USD", "rate": "150", "clearing_currency": "JPY"}, "JPY", "1500000"),
    ],
)
def test_penalties_are_in_the_clearing_currency(fields, clearing_currency, penalty):
    case = example("single-no-bids")
    case["input"] |= fields
    result = run(case)
    assert (result["clearing_currency"], result["members"]["A"]["penalty"]) == (clearing_currency, penalty)
