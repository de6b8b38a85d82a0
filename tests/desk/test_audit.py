def actions(cast, query):
    return [row[3] for row in cast.browser(cast.auditor).get(f"/audit/?{query}").context["entries"].rows]


def test_an_auditor_searches_all_chains_by_words_and_time(cast, clock):
    assert cast.auction
    clock.advance(minutes=5)
    cast.bid(cast.alder, 100)
    cast.bid(cast.birch, 100)
    assert actions(cast, "words=birch+bid.placed") == ["bid.placed"]
    assert actions(cast, "since=2027-03-02T10:01&words=placed") == ["bid.placed"] * 2
    assert actions(cast, "until=2027-03-02T10:01&words=bid.placed") == []
    assert "case.opened" in actions(cast, f"chain={cast.case.chain}")


def test_an_entry_reads_as_words_and_a_proposal_goes_by_its_title(cast):
    assert cast.case
    found = {row[3]: row[4] for row in cast.browser(cast.auditor).get("/audit/").context["entries"].rows}
    assert found["proposal.approved"].value == "Declare Dogwood in default"
    assert "collateral: 20000000.00" in found["case.opened"]
