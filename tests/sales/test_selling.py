from datetime import timedelta
from decimal import Decimal

import pytest

from auctions.rules.receipt import commitment
from auctions.services import drafting
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.models import AuditEntry, Notice
from core.rules.signing import signer
from sales import eligibility, holdings, sealing, selectors
from sales.models import Deal
from sales.services import accepting, hedging, lifecycle, opening, sheets
from tests.recovery.support import loss
from tests.sales.support import BUND, OAT, accept, ask, bonds, close, default_in, pick, quote
from tests.support.cast import euros, millions


def swaps(cast):
    return cast.case.portfolios.get()


def test_the_best_quote_takes_the_portfolio_and_nobody_is_graded(cast):
    sale = ask(cast, swaps(cast))
    assert "ranks 4 of 5" in sale.grounds
    assert "with the defaulter: 4" in sale.grounds
    for person, price in ((cast.cedar, -30_000_000), (cast.birch, -25_000_000), (cast.alder, -25_000_000)):
        quote(cast, person, sale, price)
    assert accept(cast, close(cast, sale)) == [("Birch", "1", "-25000000", millions(-25))]
    assert (loss(cast.case), swaps(cast).held) == (millions(15), 0)
    assert not cast.case.auctions.exists()


def test_a_portfolio_that_is_neither_small_nor_special_must_go_to_auction(cast):
    names = [*cast.firms, "Fir"]
    activity = "".join(f"{name},IRS,EUR,9,{900 if name == 'Dogwood' else 100},5\n" for name in names)
    files = {
        "members": "\n".join(["member", *names]),
        "activity": f"member,group,bucket,trades,margin,notional\n{activity}",
    }
    cast.staff.load({kind: text.encode() for kind, text in files.items()})
    with pytest.raises(Conflict, match=r"must go to auction.*ranks 1 of 6.*with the defaulter: 6"):
        ask(cast, swaps(cast))


@pytest.mark.parametrize(("price", "allowed"), [("-36000000", True), ("-36000000.01", False)])
def test_no_acceptance_if_the_loss_would_pass_the_defaulters_resources(cast, price, allowed):
    # Worth -10m, against 20m of collateral and a contribution of 6m.
    quote(cast, cast.alder, sale := ask(cast, swaps(cast), members=["Alder"]), price)
    sale = close(cast, sale)
    if allowed:
        assert accept(cast, sale)
    else:
        with pytest.raises(Conflict, match=r"EUR 0\.01 more than the defaulter's collateral and contribution"):
            accept(cast, sale)


def test_for_bonds_only_collateral_counts_and_lots_can_be_taken_singly(cast):
    portfolio = bonds(cast)
    sale = ask(cast, portfolio, pick(BUND, settlement="100"), pick(OAT, settlement="98"))
    quote(cast, cast.alder, sale, "99.5")
    quote(cast, cast.birch, sale, "99.755", quantity=4_000_000)
    quote(cast, cast.birch, sale, "96", lot=2)
    sale = close(cast, sale)
    # The first lot loses 9,800 + 30,000, and the second 100,000, of 100,000.
    with pytest.raises(Conflict, match=r"EUR 39,800\.00 more than the defaulter's collateral\. "):
        accept(cast, sale)
    with pytest.raises(Refused, match="Give their margin"):
        accept(cast, sale, lots=[1])
    assert accept(cast, sale, lots=[1], rest_margin=euros(20_000)) == [
        ("Birch", "4000000", "99.755", euros(3_990_200)),
        ("Alder", "6000000", "99.5", euros(5_970_000)),
    ]
    rest = portfolio.succession.later
    assert ([each.name for each in holdings.of(rest).values()], rest.settlement_value) == ([OAT], euros(4_900_000))
    assert loss(portfolio.case) == euros(39_800)


def test_a_portfolio_is_never_sold_both_here_and_at_auction(cast):
    sale = ask(cast, swaps(cast))
    quote(cast, cast.alder, sale, -11_000_000)
    with pytest.raises(Conflict, match="Finish or cancel"):
        ask(cast, swaps(cast))
    proposal = accepting.propose(actor=cast.officer, sale=close(cast, sale))
    auction = cast.staff.publish(cast.draft(expires_at=cast.clock.now + timedelta(minutes=5)))
    with pytest.raises(Conflict, match=f"void.*{auction.reference}"):
        cast.staff.approve(proposal)
    cast.bid(cast.birch, millions(-12), auction=auction)
    cast.staff.accept(cast.close(auction))
    with pytest.raises(Conflict, match="no longer holds"):
        accept(cast, sale)
    page = cast.browser(cast.officer).get(sale.address).text
    assert ("no longer holds" in page, "Send for approval" in page) == (True, False)
    assert not Deal.objects.exists()


def test_a_sold_portfolio_cannot_be_auctioned(cast):
    quote(cast, cast.alder, sale := ask(cast, swaps(cast)), -11_000_000)
    accept(cast, close(cast, sale))
    times = dict.fromkeys(("expires_at", "accepts_at", "settles_at"), cast.clock.now + timedelta(hours=1))
    with pytest.raises(Conflict, match="already sold"):
        drafting.create(actor=cast.officer, portfolio=sale.portfolio, draft=drafting.Draft(**times))


def test_a_quote_is_sealed_timely_irrevocable_and_has_a_receipt(cast):
    sale = ask(cast, swaps(cast))
    first = quote(cast, cast.alder, sale, "-12345678.91", key="k", at=sale.expires_at)
    assert quote(cast, cast.alder, sale, "-12345678.91", key="k", at=sale.accepts_at) == first
    kept = sealing.opened_receipt(first)
    assert signer(kept)
    assert commitment(kept["statement"], salt=kept["salt"], lines=kept["lines"]) == kept["statement"]["commitment"]
    written = [*AuditEntry.objects.values_list("detail"), *Notice.objects.values_list("body"), bytes(first.sealed)]
    assert "12345678" not in str(written)
    assert [lines for _, lines in selectors.offers(cast.officer, sale)] == [None]
    assert selectors.offers(cast.birch, sale) == []
    for error, words, person, more in (
        (Conflict, "different quote", cast.alder, {"key": "k"}),
        (Conflict, "already quoted", cast.alder, {}),
        (Conflict, "after the deadline", cast.birch, {"at": sale.expires_at + timedelta(microseconds=1)}),
        (Refused, "only as a whole", cast.birch, {"quantity": 2}),
        (Refused, "from 1 to 1", cast.birch, {"lot": 2}),
        (NotFound, "nothing", cast.elm, {}),
        (Forbidden, "cannot quote", cast.officer, {}),
    ):
        with pytest.raises(error, match=words):
            quote(cast, person, sale, "-1", **more)
    sale = close(cast, sale)
    with pytest.raises(Conflict, match="already unsealed"):
        quote(cast, cast.birch, sale, "-1", at=sale.expires_at)
    assert "from Birch missed the unsealing" in accepting.warnings(sale)[0]


def test_quotes_bind_only_until_their_time_and_a_cancelled_sale_stays_sealed(cast):
    quote(cast, cast.alder, sale := ask(cast, swaps(cast)), -11_000_000)
    later = {"expires_at": sale.expires_at + timedelta(minutes=5), "accepts_at": sale.accepts_at + timedelta(hours=1)}
    with pytest.raises(Conflict, match="bound only until"):
        lifecycle.extend(actor=cast.officer, sale=sale, **later)
    proposal = accepting.propose(actor=cast.officer, sale=close(cast, sale))
    cast.clock.advance(hours=1)
    with pytest.raises(Conflict, match="no longer bind"):
        cast.staff.approve(proposal)
    assert selectors.current(cast.officer, sale.pk).state == "lapsed"
    quote(cast, cast.alder, again := ask(cast, swaps(cast)), -11_000_000)
    lifecycle.cancel(actor=cast.officer, sale=again, reason="An auction is better.")
    assert [lines for _, lines in selectors.offers(cast.officer, close(cast, again))] == [None]


def test_short_cash_equities_are_bought_within_a_maximum_and_else_settled_at_it(cast):
    portfolio = default_in(cast, "CASH", ["C1,Oak AG,Sell,1000"], value=-100_000)
    with pytest.raises(Refused, match="own maximum repurchase price"):
        ask(cast, portfolio)
    sale = ask(cast, portfolio, pick("oak ag", settlement="100", last_night="104", margin_parameter="10"), members=[])
    assert sorted(each.firm.key for each in sale.invitations.all()) == ["Alder", "Birch", "Cedar", "Elm"]
    with pytest.raises(Refused, match="above the maximum repurchase price, 109"):
        quote(cast, cast.alder, sale, "109.01")
    quote(cast, cast.alder, sale, "109", quantity=100)
    quote(cast, cast.elm, sale, "105", quantity=600)
    sale = close(cast, sale)
    with pytest.raises(Refused, match="Accept that first"):
        accept(cast, sale, lots=[], cash_settle=[1])
    assert accept(cast, sale, cash_settle=[1]) == [
        ("Elm", "600", "105", euros(-63_000)),
        ("Alder", "100", "109", euros(-10_900)),
        ("Settled in cash", "300", "109", euros(-32_700)),
    ]
    assert loss(portfolio.case) == euros(6_600)
    assert selectors.segments_open_to_all(portfolio.case) == {"CASH"}


@pytest.mark.parametrize(
    ("side", "sign", "step", "lost"),
    # 36 days on 9m at 0.5% more is 4,500. The bond is 0.2 lower on 10m: 20,000.
    [("Cash taker", 1, "Reverse repo", 20_000 - 4_500), ("Cash provider", -1, "Repo", 4_500 - 20_000)],
)
def test_a_repo_takes_both_its_steps_or_neither(cast, side, sign, step, lost):
    portfolio = default_in(cast, "BONDS", [f"R1,{BUND},{side},10000000"], value=sign * 10_000_000)
    ends = cast.clock.now.date() + timedelta(days=36)
    terms = pick("R1", settlement="100", repo_cash="9000000", repo_rate="2", repo_ends=ends)
    quote(cast, cast.alder, half := ask(cast, portfolio, terms), "99.8")
    with pytest.raises(Conflict, match="only one step"):
        accept(cast, close(cast, half))
    lifecycle.cancel(actor=cast.officer, sale=half, reason="Nobody quoted for the repo.")
    sale = ask(cast, portfolio, terms)
    assert sale.by_number[2].name.startswith(f"{step} until")
    quote(cast, cast.alder, sale, "99.8")
    quote(cast, cast.birch, sale, "2.5", lot=2)
    with pytest.raises(Refused, match="both or neither"):
        accept(cast, close(cast, sale), lots=[1])
    assert [deal[0] for deal in accept(cast, sale)] == ["Alder", "Birch"]
    assert loss(portfolio.case) == euros(lost)


def test_a_trade_done_outside_is_accepted_like_any_other(cast):
    portfolio, done = bonds(cast), pick(BUND, settlement="100", quantity="2000000", price="99")
    sale = opening.record_outside(
        actor=cast.officer, portfolio=portfolio, picks=[done], counterparty="Fir Broking", traded_at=cast.clock.now
    )
    assert loss(portfolio.case) == 0
    assert accept(cast, sale, rest_margin=euros(40_000)) == [("Fir Broking", "2000000", "99", euros(1_980_000))]
    assert [each.position for each in holdings.of(portfolio.succession.later).values()] == [8_000_000, 5_000_000]
    assert loss(portfolio.case) == euros(20_000)


def test_bond_trading_sheets_suggest_whom_to_ask(cast):
    for person, listed in (
        (cast.alder, {"isins": ["DE"]}),
        (cast.birch, {"clusters": ["core"]}),
        (cast.elm, {"isins": ["IT"]}),
    ):
        sheets.save(actor=person, firm=person.firm, **listed)
    with pytest.raises(Forbidden):
        sheets.save(actor=cast.auditor, firm=cast.elm.firm, all_bonds=True)
    portfolio = bonds(cast)
    found = eligibility.suggestions(portfolio, list(holdings.of(portfolio).values()))
    assert [(each.firm.key, each.bonds) for each in found] == [("Birch", 2), ("Alder", 1)]


def test_a_hedge_shows_its_quality_and_its_result_enters_the_loss(cast):
    def record(reference, joins):
        terms = {"counterparty": "Fir", "product": "10y swap", "side": "Receive", "quantity": Decimal(5_000_000)}
        margins = {"margin_before": millions(100), "margin_after": millions(25)}
        return hedging.record(
            actor=cast.officer,
            portfolio=portfolio,
            reference=reference,
            paid=euros(700),
            joins=joins,
            **terms,
            **margins,
        )

    portfolio = swaps(cast)
    apart = record("H1", joins=False)
    hedging.add_result(actor=cast.officer, hedge=apart, description="Closed", loss=euros(-200))
    assert (apart.quality * 4, loss(cast.case)) == (3, euros(500))
    with pytest.raises(Conflict, match="already recorded"):
        record("h1", joins=False)
    record("H2", joins=True)
    hedged = portfolio.succession.later
    assert (list(holdings.of(hedged)), hedged.margin, loss(cast.case)) == (
        ["sw-1", "sw-2", "h2"],
        millions(25),
        euros(500),
    )
    quote(cast, cast.alder, sale := ask(cast, hedged), -10_000_000)
    accept(cast, close(cast, sale))
    assert loss(cast.case) == euros(500 + 700)
