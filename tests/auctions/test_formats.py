from fractions import Fraction

import pytest

from auctions import grades, holdings, roster, selectors
from auctions.calc import CALCULATIONS
from auctions.rules.auction import Format
from auctions.rules.weights import Weights
from auctions.services import aftermath, duties, participation
from core.errors import Conflict, Refused
from members.models import Group
from tests.auctions.markets import Market, members, place_of
from tests.support.cast import euros, millions


@pytest.fixture
def market(cast):
    return Market(cast)


def held(portfolio):
    return [(each.product, each.side, each.quantity) for each in holdings.positions(portfolio)]


def loss(case, kind):
    return [line.amount for line in case.loss_lines.filter(kind=kind)]


def test_minimums_follow_margin_and_staff_can_adjust_one(cast, market):
    auction = market.draft()
    assert [place_of(auction, key).minimum for key in ("Alder", "Birch", "Cedar", "Elm")] == [6, 4, 3, 0]
    duties.adjust(actor=cast.officer, participant=place_of(auction, "Cedar"), minimum=5, reason="Many trades")
    assert place_of(auction, "Cedar").minimum == 5
    duties.restore(actor=cast.officer, participant=place_of(auction, "Cedar"))
    assert place_of(auction, "Cedar").minimum == 3


@pytest.mark.parametrize(
    ("side", "shown", "winner", "proceeds"),
    [("sell", "Long", "Alder", 10 * 900), ("buy", "Short", "Birch", -10 * 1000)],
)
def test_the_clearing_house_sells_or_buys_what_was_shown(cast, market, side, shown, winner, proceeds):
    auction = market.open(side=side)
    future = holdings.shown(auction)[0][0]
    assert (future.product, future.side, future.quantity) == ("Index future Jun", shown, 100)
    market.bid(auction, cast.alder, (10, 900, 1200))
    market.bid(auction, cast.birch, (10, 800, 1000))
    assert members(market.accept(auction))[winner]["won"] == 10
    assert (loss(market.case, "proceeds"), market.portfolio.held) == ([-proceeds], 0)


def test_a_remainder_stays_on_the_book_and_unsold_units_go_into_a_new_auction(cast, market):
    first = market.open(units=8)  # 250 puts are 31 a unit, with 2 over
    market.bid(first, cast.alder, (6, 900, 1000))
    market.accept(first)
    assert held(market.case.portfolios.exclude(pk=market.portfolio.pk).get()) == [("Index put 4800 Jun", "Short", 2)]
    assert held(market.portfolio) == [("Index future Jun", "Long", 250), ("Index put 4800 Jun", "Short", 62)]
    second = market.open(units=2)
    assert (second.follows, second.unit.trades, second.unit.remainder) == (first, first.unit.trades, [])
    market.bid(second, cast.birch, (2, 700, 800))
    market.accept(second)
    assert (market.portfolio.held, market.case.portfolios.count()) == (0, 2)


def test_an_otc_portfolio_is_never_split(cast):
    with pytest.raises(Refused, match="never split"):
        Market(cast, Group.Kind.SWAPS).draft()


def test_take_up_lowers_the_residual_claim_which_replaces_the_fine(cast, market):
    auction = market.open()
    market.bid(auction, cast.alder, (6, 900, 1000))
    auction = market.accept(auction)
    assert grades.of_case(market.case).fines == {"Birch": millions(5), "Cedar": millions(5)}
    birch = cast.firms["Birch"]
    cast.staff.approve(aftermath.propose_take_up(actor=cast.officer, auction=auction, member=birch, units=3, price=900))
    claim = aftermath.propose_residual_loss(actor=cast.officer, auction=auction, amount=euros(1000), reason="Sold late")
    cast.staff.approve(claim)
    graded = grades.of_case(market.case)  # Birch still misses 4 - 3 units, and Cedar 3
    assert (graded.residual_claims, graded.fines) == ({"Birch": euros(250), "Cedar": euros(750)}, {})
    assert (market.portfolio.held, selectors.units_won(cast.birch, auction)) == (Fraction(1, 10), 3)
    assert auction.results.count() == 3
    assert all(CALCULATIONS["auction"](each.input) == each.output for each in auction.results.all())
    with pytest.raises(Refused, match="units left are 1"):
        aftermath.propose_take_up(actor=cast.officer, auction=auction, member=birch, units=2, price=900)


def test_a_last_look_is_open_to_all_and_cures_nothing(cast, market):
    with pytest.raises(Conflict, match="nothing was sold"):
        market.draft(last_look=True)
    market.accept(market.open())
    again = market.open(last_look=True)
    assert {each.firm.key: each.minimum for each in roster.invitees(again)} == dict.fromkeys(
        ("Alder", "Birch", "Cedar", "Elm"), 0
    )
    market.bid(again, cast.alder, (10, 900, 1000))
    market.accept(again)
    assert grades.of_case(market.case).weights["Alder"][market.group.code] == Weights(non_bidder=Fraction(1))


def test_only_long_bonds_are_auctioned_and_poor_prices_are_juniorised(cast):
    market = Market(cast, Group.Kind.BONDS)
    auction = market.open(Format.BONDS)
    assert [each.side for each in holdings.shown(auction)[0]] == ["Long"]
    market.bid(auction, cast.alder, (10, 1000))
    market.bid(auction, cast.birch, (3, 800), (1, 799))  # the reference is 1000 - 400 / 2
    market.accept(auction)
    graded = grades.of_case(market.case)
    assert graded.weights["Birch"][market.group.code] == Weights(junior=Fraction(1, 4))
    assert (graded.fines, graded.penalties) == ({"Cedar": 3 * 10_000_000}, {})


@pytest.mark.parametrize(("side", "cost"), [("sell", -10 * 900), ("buy", 10 * 1000)])
def test_a_hedge_joins_the_portfolio_and_its_price_the_loss(cast, market, side, cost):
    market.opt_in("Alder")
    auction = market.draft(Format.HEDGING, side=side)
    duties.appoint(actor=cast.officer, participant=place_of(auction, "Elm"), reason="Too few")
    auction = cast.staff.publish(auction)
    assert {each.firm.key: each.minimum for each in roster.invitees(auction)} == {"Alder": 6, "Elm": 6}
    market.bid(auction, cast.elm, (10, 900, 1000, True))
    market.accept(auction)
    assert (loss(market.case, "hedge"), market.portfolio.held) == ([cost], 1)
    assert held(market.portfolio)[-1] == ("Index future Sep", "Short", 500)
    assert grades.of_case(market.case).open_to_all == set()


def test_a_segments_hedging_auctions_are_pooled(cast, market):
    market.opt_in("Alder", "Birch")
    first, second = market.open(Format.HEDGING), market.open(Format.HEDGING)
    market.bid(first, cast.alder, (6, 900, 1000))
    market.accept(first), market.accept(second)
    half = Fraction(6, 12)  # of its two minimums, Alder won one and missed the other
    assert grades.of_case(market.case).weights["Alder"][market.group.code] == Weights(junior=half, senior=half)


def test_a_clients_bid_binds_its_member_and_counts_towards_its_minimum(cast, market):
    fund, auction = market.client("Fund", "Birch"), market.open()
    participation.invite(actor=cast.officer, participant=place_of(auction, "Fund"), reason="It asked")
    own, theirs = market.bid(auction, cast.birch, (1, 700, 800)), market.bid(auction, fund, (10, 900, 1000))
    assert (theirs.firm.key, theirs.client.key) == ("Birch", "Fund")
    assert [seen.bid for seen in selectors.bids(fund, auction)] == [theirs]
    assert [seen.bid for seen in selectors.bids(cast.birch, auction)] == [own, theirs]
    auction = market.accept(auction)
    assert (members(auction)["Birch"]["missed"], selectors.units_won(fund, auction)) == (0, 10)


def test_a_member_answers_for_the_minimum_of_a_client_that_hedges(cast, market):
    fund = market.client("Fund", "Birch")
    market.opt_in("Alder", "Fund")
    auction = market.open(Format.HEDGING)
    market.bid(auction, fund, (4, 900, 1000))
    birch = members(market.accept(auction))["Birch"]
    assert (birch["minimum"], birch["missed"], birch["won"]) == (6, 2, 4)
