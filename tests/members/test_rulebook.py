"""The rulebook in the product."""

import pytest

from core.models import Proposal
from members.models import RulebookVersion


def send(cast, **changes):
    values = RulebookVersion.current().values | changes | {"reason": "The risk committee asked."}
    return cast.browser(cast.officer).post("/rulebook/change/", values)


def test_a_change_is_a_new_version_once_approved_and_old_cases_keep_theirs(cast):
    case = cast.case
    send(cast, penalty_cap="6.000.000,00", coverage="4/3")
    proposal = Proposal.objects.get(decision=None)
    assert proposal.shown["facts"][:2] == [
        ["Coverage", "from 1.2 to 4/3"],
        ["Penalty cap", "from EUR 5,000,000.00 to EUR 6,000,000.00"],
    ]
    assert RulebookVersion.current().number == 1
    cast.staff.approve(proposal)
    assert RulebookVersion.current().values["penalty_cap"] == "6000000.00"
    assert type(case).objects.get().rulebook.penalty_cap == 5_000_000_00
    member = cast.browser(cast.alder)
    assert "Rulebook, version 2" in member.get("/rulebook/").text
    assert 'Penalty cap,"EUR 5,000,000.00' in member.get("/rulebook/1/?download=rulebook.csv").text


@pytest.mark.parametrize(
    ("key", "typed"),
    [("coverage", "0.9"), ("coverage", "1/0"), ("coverage", "1,2"), ("capped_days", "2.5"), ("penalty_cap", "-1")],
)
def test_a_bad_figure_is_refused_at_its_field(cast, key, typed):
    answer = send(cast, **{key: typed})
    assert (list(answer.context["form"].errors), f'value="{typed}"' in answer.text) == ([key], True)
    assert not Proposal.objects.exists()


def test_a_change_of_nothing_is_refused(cast):
    assert "No figure differs" in send(cast, coverage="1.20").text
