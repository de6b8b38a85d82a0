import json
from datetime import timedelta

import pytest

from auctions.services import drafting
from cases.models import Disposal
from core.errors import Conflict, Forbidden, Refused
from core.models import Notice, Proposal
from evidence.calc import calculate
from recovery import services
from recovery.models import Measure
from tests.recovery.support import OPTIONS, POSITIONS, listed_default, loss, propose, use
from tests.support.cast import euros, millions

HEDGE = b"trade,product,side,notional,settlement,model\nH-1,10y swap at 2.5%,Receive,100000000,,1000.01\n"
PRICES = b"trade,settlement\nSW-1,-30000000\nSW-2,10000000\n"


def legs(measure):
    return [(leg.firm.key, leg.account, leg.side, leg.quantity, leg.cash) for leg in measure.legs.all()]


def recomputes(measure):
    return (
        [calculate(each["kind"], json.dumps(each["input"]).encode()) for each in measure.calculations]
        == [each["output"] for each in measure.calculations]
        != []
    )


def test_a_tear_up_ends_opposite_positions_and_enters_the_loss(cast):
    portfolio = listed_default(cast)
    measure = use(cast, portfolio, "tear-up", POSITIONS + OPTIONS)
    # The future fell 79.50 points at 25 each: 1,987.50 to each short. A put is 12.125 x 100.
    assert legs(measure) == [
        ("Alder", "client", "Short", "2", euros("3975")),
        ("Alder", "own", "Short", "5", euros("9937.50")),
        ("Birch", "own", "Short", "4", euros("7950")),
        ("Birch", "own", "Long", "4", euros("4850")),
    ]
    assert loss(portfolio.case) == 11 * euros("1987.50") + euros(4850 - 4000)
    assert not any(each.held for each in portfolio.case.portfolios.all())
    assert recomputes(measure)
    told = Notice.objects.filter(link=measure.address)
    assert {notice.person for notice in told} == {cast.alder, cast.birch}
    assert not any("15820" in notice.body.replace(",", "") for notice in told)


def test_contracts_that_are_not_in_the_file_stay_held_at_their_own_value(cast):
    portfolio = listed_default(cast)
    with pytest.raises(Refused, match="value of what is held afterwards"):
        propose(cast, portfolio, "tear-up", POSITIONS)
    use(cast, portfolio, "tear-up", POSITIONS, rest_value=euros(-4000), rest_margin=euros(9000))
    rest = portfolio.succession.later
    assert [(trade.product, trade.side, trade.quantity) for trade in rest.trades.all()] == [("Index put", "Sell", "4")]
    assert loss(portfolio.case) == 11 * euros("1987.50")
    with pytest.raises(Conflict, match="no longer holds"):
        propose(cast, portfolio, "tear-up", POSITIONS)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        (b"future,14", b"future,13", "long 11, so the members must be short 11 in all; in the file they are short 12"),
        (b"Cedar", b"Cedra", "There is no member Cedra"),
        (b"Cedar", b"Dogwood", "Dogwood is in default"),
        (b"Alder,client", b"Alder,house", "also in row 2"),
        (b"15820.50,15790.00", b",", "has no price"),
        (b"-5,,", b"-5,15000.00,", "An earlier row"),
        (b"settlement", b"auction", "No auction of"),
        (b",25,", b",99999999999999,", "pass 14 digits"),
        (
            b"margined_to\nAlder,own,Index future,-10,15820.50,15790.00,25,15900.00",
            b"currency\nAlder,own,Index future,-10,1.50,,25,USD",
            "no rate for USD",
        ),
    ],
)
def test_a_bad_position_file_is_named_and_nothing_is_saved(cast, old, new, named):
    portfolio = listed_default(cast)
    with pytest.raises(Refused, match=named):
        propose(cast, portfolio, "tear-up", POSITIONS.replace(old, new) + OPTIONS)
    assert not Proposal.objects.filter(kind=services.USE.kind).exists()


def test_nothing_happens_without_a_second_person(cast):
    portfolio = listed_default(cast)
    propose(cast, portfolio, "tear-up", POSITIONS + OPTIONS)
    assert not Measure.objects.exists()
    assert not Disposal.objects.exists()
    with pytest.raises(Forbidden):
        services.propose(actor=cast.auditor, portfolio=portfolio, tool="tear-up", upload=None, reason="Why not")


def test_a_cash_settlement_ends_every_position_in_the_group(cast):
    portfolio = listed_default(cast)
    with pytest.raises(Refused, match="lacks Index put"):
        propose(cast, portfolio, "cash-settlement", POSITIONS)
    # Between members alone, at a third of a cent each: Elm's 3 round to a cent, and each short's 1 to nothing.
    flat = b"Elm,,Odd,3,0.0034,,,\nAlder,,Odd,-1,,,,\nBirch,,Odd,-1,,,,\nCedar,,Odd,-1,,,,\n"
    measure = use(cast, portfolio, "cash-settlement", POSITIONS + OPTIONS + flat)
    assert ("Cedar", "own", "Long", "14", -14 * euros("1987.50")) in legs(measure)
    assert measure.legs.count() == 9
    assert loss(portfolio.case) == 11 * euros("1987.50") + euros(850) + 1


def test_swaps_are_hedged_auctioned_again_and_then_allocated(cast):
    portfolio = cast.case.portfolios.get()
    margins = b"member,account,margin\nAlder,own,300\nAlder,fund,200\nBirch,,300\nCedar,,200\n"
    hedge = use(cast, portfolio, "mandatory-hedge", HEDGE, margins, rest_margin=millions(20))
    assert [leg[:4] for leg in legs(hedge)] == [
        ("Alder", "fund", "Pay", "20000000.00"),
        ("Alder", "own", "Pay", "30000000.00"),
        ("Birch", "own", "Pay", "30000000.00"),
        ("Cedar", "own", "Pay", "20000000.00"),
    ]
    assert sum(leg.cash for leg in hedge.legs.all()) == euros("1000.01")
    hedged = portfolio.succession.later
    assert ([trade.reference for trade in hedged.trades.all()], hedged.margin) == (
        ["SW-1", "SW-2", "H-1"],
        millions(20),
    )
    assert loss(cast.case) == 0  # the hedge is held at what it cost

    with pytest.raises(Conflict, match="Hold that auction first"):
        propose(cast, hedged, "final-allocation", PRICES)
    auction = cast.staff.publish(auction_of(cast, hedged))
    with pytest.raises(Conflict, match="Finish or cancel"):
        propose(cast, hedged, "final-allocation", PRICES)
    cast.staff.accept(cast.close(auction))
    with pytest.raises(Refused, match="no price for H-1"):
        propose(cast, hedged, "final-allocation", PRICES)
    final = use(cast, hedged, "final-allocation", PRICES + b"H-1,0\n")
    # Margins of 500, 300 and 200. Elm was not invited.
    assert legs(final)[:3] == [
        ("Alder", "own", "Pay", "250000000.00", millions(15)),
        ("Birch", "own", "Pay", "150000000.00", millions(9)),
        ("Cedar", "own", "Pay", "100000000.00", millions(6)),
    ]
    assert loss(cast.case) == millions(-10 + 30 - 10) + euros("1000.01")
    assert recomputes(hedge)
    assert recomputes(final)


def auction_of(cast, portfolio):
    end = cast.clock.now + timedelta(hours=1)
    draft = drafting.Draft(
        unit_margin=portfolio.margin, commences_at=None, expires_at=end, accepts_at=end, settles_at=end
    )
    return drafting.create(actor=cast.officer, portfolio=portfolio, draft=draft)


def test_the_approver_is_told_which_contracts_are_paid_their_whole_price(cast):
    facts = propose(cast, listed_default(cast), "tear-up", POSITIONS + OPTIONS).shown["facts"]
    assert any(text.startswith("The whole price is paid for: Index put.") for _, text in facts)
