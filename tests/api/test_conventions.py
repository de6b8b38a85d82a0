import pytest

from core.api_parsing import MAX_JSON_BYTES
from tests.api.support import Script, refusal


def test_pages_follow_one_another_without_a_gap_or_a_repeat(cast):
    officer, keys, address = cast.api(cast.officer), [], "/api/v1/members/?limit=2"
    while address:
        page = officer.get(address).json()
        keys, address = keys + [each["key"] for each in page["results"]], page["next"]
    assert keys == sorted(cast.firms)


def test_filters_narrow_a_list(cast):
    officer = Script(cast, cast.officer)
    assert cast.case
    assert officer.results("members/", "key", in_default="true") == ["Dogwood"]
    assert officer.results("figures/contributions/", "amount", segment="IRS/EUR", member="Birch") == ["40000000.00"]
    assert officer.results("audit/", "action", chain=cast.case.chain, actor="officer") == ["case.opened"]
    assert officer.results("audit/", "action", since="2027-03-02T10:00:01+01:00") == []


def test_a_filter_that_is_not_understood_is_refused_and_not_dropped(cast):
    officer = Script(cast, cast.officer)
    for query in (
        "actr=x",
        "since=2027-03-02",
        "limit=0",
        "offset=-1",
        f"offset={10**30}",
        "actor=%00",
        "actor=&actor=b",
    ):
        assert refusal(officer.get(f"audit/?{query}")) == (400, [query.partition("=")[0]])


def test_json_past_a_limit_or_with_two_readings_is_refused(cast):
    officer = Script(cast, cast.officer)
    for body, status, cause in [
        ("[" * 21 + "]" * 21, 400, "20 levels"),
        ("[" * 20 + "]" * 20, 400, "Expected a dictionary"),
        (" " * MAX_JSON_BYTES + "{}", 413, "2 MB"),
        ('{"code": "A", "code": "B"}', 400, "twice"),
        ('{"code": NaN}', 400, "not a number"),
        ('{"code": ' + "9" * 5000 + "}", 400, "not JSON"),
        ('{"\\ud800": 1}', 400, "surrogate"),
        ('{"code": 7}', 400, "Give a string"),
        (b"\xff\xfe\xfd", 400, "not JSON"),
    ]:
        answer = officer.post("groups/", body)
        assert (answer.status_code, cause in answer.json()["error"]["message"]) == (status, True), cause


@pytest.mark.parametrize(
    ("method", "path", "status"), [("get", "nothing/", 404), ("delete", "groups/", 405), ("post", "groups/", 415)]
)
def test_djangos_own_refusals_have_the_same_shape(cast, method, path, status):
    assert refusal(getattr(cast.api(cast.officer), method)(f"/api/v1/{path}", {"a": "b"})) == (status, [])
