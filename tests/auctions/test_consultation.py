from dataclasses import replace

import pytest

from auctions.rules.auction import Format
from auctions.services import drafting, publishing, templates
from core.errors import Refused
from core.models import AuditEntry
from tests.dmc.support import World


def test_going_ahead_without_the_committee_needs_a_reason_that_the_approver_reads(cast):
    World(cast).sitting("Alder", "Birch")
    portfolio = cast.case.portfolios.get()
    draft = templates.starting_point(portfolio, Format.SINGLE_UNIT)
    with pytest.raises(Refused, match="has not been consulted"):
        drafting.create(actor=cast.officer, portfolio=portfolio, draft=draft)
    auction = drafting.create(actor=cast.officer, portfolio=portfolio, draft=replace(draft, departure="No time"))
    assert AuditEntry.objects.get(action="committee.departed_from").detail["reason"] == "No time"
    assert "No time" in dict(publishing.propose(actor=cast.officer, auction=auction).shown["facts"])["Committee"]
