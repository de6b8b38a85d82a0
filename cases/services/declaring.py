"""Declaring a default opens its case."""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction

from django.template.defaultfilters import pluralize
from django.urls import reverse

from cases import portfolio_file
from cases.models import CLIENTS, Case, FrozenFigures, FrozenMember, LossLine, Portfolio, Rate, Stake, Trade
from cases.services import losses
from core import audit, clock, live, uploads
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.models import Book, Proposal, Upload
from core.rules.money import Amount, convert, plain
from core.tables import Options, Row
from members import audience, funds
from members.access import require_officer
from members.models import Activity, Firm, Group, Person, RulebookVersion
from members.rules.segments import group_of
from members.services import figures, proposals


@dataclass(frozen=True)
class Valuation:
    """What the risk system says of one segment's trades."""

    currency: str
    settlement_value: int
    margin: int


def propose(
    *,
    actor: Person,
    book: Book,
    defaulter: Firm,
    reason: str,
    collateral: int,
    upload: Upload | None,
    options: Options,
    valuations: Mapping[str, Valuation],
    rates: Mapping[str, Decimal],
) -> Proposal:
    """`upload` is None for a member that has no trades of its own."""
    require_officer(actor)
    arguments = {
        "defaulter": str(defaulter.pk),
        "reason": reason,
        "collateral": collateral,
        "upload": str(upload.pk) if upload else None,
        "options": asdict(options),
        "valuations": {segment: asdict(valuation) for segment, valuation in valuations.items()},
        "rates": {currency: f"{rate:f}" for currency, rate in rates.items()},
    }
    return proposals.propose(actor=actor, book=book, act=DECLARE, subject=defaulter.pk, arguments=arguments)


def _read(book: Book, arguments: Arguments) -> tuple[Upload | None, portfolio_file.PortfolioFile]:
    if arguments["upload"] is None:
        return None, portfolio_file.NO_TRADES
    upload = Upload.objects.filter(pk=arguments["upload"]).first()
    if upload is None:
        raise Conflict(f"The portfolio was uploaded more than {uploads.KEPT_FOR.days} days ago. Upload it again.")
    file = portfolio_file.read(bytes(upload.data), currency=book.currency, options=Options(**arguments["options"]))
    if file.faults:
        raise Refused(f"The portfolio cannot be read. {file.faults[0]}", field="portfolio")
    return upload, file


def doubts(book: Book, segments: Iterable[str]) -> list[str]:
    """Segments that the members' activity does not know: most often the portfolio's bucket is missing or misspelt."""
    known = set(Activity.objects.filter(book=book).values_list("segment", flat=True).distinct())
    never_auctioned = set(Group.objects.filter(kind=Group.Kind.CASH).values_list("code", flat=True))
    found = []
    for segment in segments:
        if segment not in known and group_of(segment) not in never_auctioned:
            beside = ", ".join(sorted(each for each in known if group_of(each) == group_of(segment)))
            advice = f"Activity is in {beside}: check the portfolio's bucket column." if beside else "Import it first."
            found.append(f"No member has activity in {segment}, so nobody would have to bid for it. {advice}")
    return found


def _trades(count: int) -> str:
    return f"{count:,} trade{pluralize(count)}"


def _valued(book: Book, worth: Valuation, rate: Decimal) -> str:
    """With the margin in the clearing currency too, where a mistyped or inverted rate stands out."""
    value, margin = Amount(worth.settlement_value, worth.currency), Amount(worth.margin, worth.currency)
    text = f"worth {value} at the last settlement, with margin {margin}"
    if worth.currency == book.currency:
        return text
    converted = convert(worth.margin, source=worth.currency, target=book.currency, rate=Fraction(rate))
    return f"{text} ({Amount(converted, book.currency)})"


def _describe(book: Book, arguments: Arguments) -> Summary:
    defaulter = audience.survivors(book).filter(pk=arguments["defaulter"]).first()
    if defaulter is None:
        raise Conflict("That firm is already in default, or is not a clearing member.", field="defaulter")
    if not Activity.objects.filter(book=book).exists():
        raise Conflict("Import the members' activity first: the case freezes it, and it decides who must bid.")
    upload, file = _read(book, arguments)
    if unmatched := file.segments.keys() ^ arguments["valuations"].keys():
        raise Refused(f"{min(unmatched)} needs both trades and a valuation.", field="valuations")
    facts = [
        ("Member", defaulter.name),
        ("Reason", arguments["reason"]),
        ("Collateral", str(Amount(arguments["collateral"], book.currency))),
        ("Portfolio", f"{upload.name}: {_trades(len(file.reading.rows))}" if upload else "No trades of its own"),
    ]
    for segment, rows in file.segments.items():
        worth = Valuation(**arguments["valuations"][segment])
        rate = Decimal(arguments["rates"].get(worth.currency, 0))
        if worth.currency != book.currency and rate <= 0:
            raise Refused(f"{segment} is in {worth.currency}, which needs a rate above zero.", field="rates")
        facts.append((segment, f"{_trades(len(rows))}, {_valued(book, worth, rate)}"))
    facts += [("Rate", f"{code} 1 = {book.currency} {rate}") for code, rate in sorted(arguments["rates"].items())]
    facts += [("Check", doubt) for doubt in doubts(book, file.segments)]
    lockout = "Nobody is locked out: this is a drill." if book.is_drill else "Its people lose access at once."
    return Summary(
        title=f"Declare {defaulter.name} in default",
        facts=facts,
        consequence=f"{lockout} The case freezes the activity figures and the rulebook. This cannot be undone.",
        chain=book.chain,
        basis=upload.sha256 if upload else "",
    )


def _open_case(proposal: Proposal) -> str:
    book, arguments = proposal.book, proposal.arguments
    upload, file = _read(book, arguments)
    case = Case.objects.create(
        book=book,
        reference=f"DM-{clock.now():%y%m%d}-{secrets.token_hex(3).upper()}",
        defaulter_id=arguments["defaulter"],
        reason=arguments["reason"],
        collateral=arguments["collateral"],
        rulebook_version=RulebookVersion.current(),
    )
    _freeze(case)
    figures.put_in_default(book=book, firm=case.defaulter)
    Rate.objects.bulk_create(Rate(case=case, currency=code, rate=rate) for code, rate in arguments["rates"].items())
    audit.record(
        case.chain,
        proposal.proposed_by,
        "case.opened",
        defaulter=case.defaulter.key,
        approved_by=proposal.decision.decided_by.username,
        collateral=plain(case.collateral, case.currency),
        rulebook=case.rulebook_version.number,
        portfolio_sha256=upload.sha256 if upload else None,
    )
    for segment, rows in file.segments.items():
        valuation = Valuation(**arguments["valuations"][segment])
        add_portfolio(case=case, segment=segment, valuation=valuation, rows=rows, extra_columns=file.extra_columns)
    live.changed(live.STAFF)
    return reverse("desk:case", args=[case.pk])


def add_portfolio(
    *, case: Case, segment: str, valuation: Valuation, rows: list[Row], extra_columns: list[str], account: str = ""
) -> Portfolio:
    """Take trades on to the clearing house's book, at their last settlement value."""
    portfolio = Portfolio.objects.create(
        case=case, segment=segment, account=account, extra_columns=extra_columns, **asdict(valuation)
    )
    Trade.objects.bulk_create(
        (
            Trade(
                portfolio=portfolio,
                reference=row["trade"],
                product=row["product"],
                side=row["side"],
                quantity=f"{row['quantity']:f}",
                currency=row["currency"],
                extra=[row.extra.get(name, "") for name in extra_columns],
            )
            for row in rows
        ),
        batch_size=2000,
    )
    losses.record(
        actor=None,
        case=case,
        segment=segment,
        account=account,
        kind=LossLine.Kind.VALUE,
        description=_trades(len(rows)),
        amount=Amount(valuation.settlement_value, valuation.currency),
        link=reverse("cases:portfolio", args=[portfolio.pk]),
    )
    return portfolio


def add_clients_portfolio(
    *, case: Case, segment: str, stakes: Mapping[str, Valuation], rows: list[Row], extra_columns: list[str]
) -> Portfolio:
    """Take closed-out clients' trades on as one new portfolio, so that no published terms change."""
    [currency] = {stake.currency for stake in stakes.values()}
    whole = Valuation(
        currency, sum(each.settlement_value for each in stakes.values()), sum(each.margin for each in stakes.values())
    )
    portfolio = add_portfolio(
        case=case, segment=segment, valuation=whole, rows=rows, extra_columns=extra_columns, account=CLIENTS
    )
    Stake.objects.bulk_create(
        (
            Stake(portfolio=portfolio, account=account, settlement_value=each.settlement_value, margin=each.margin)
            for account, each in stakes.items()
        ),
        batch_size=2000,
    )
    return portfolio


def _freeze(case: Case) -> None:
    firms = {firm.key: firm for firm in audience.survivors(case.book)}
    FrozenMember.objects.bulk_create(
        FrozenMember(case=case, firm=firm, licences=firm.licences, cannot_process=firm.cannot_process)
        for firm in firms.values()
    )
    rows = {
        (row.firm.key, row.segment): FrozenFigures(
            case=case, firm=row.firm, segment=row.segment, trades=row.trades, margin=row.margin, notional=row.notional
        )
        for row in Activity.objects.filter(book=case.book, firm__in=audience.survivors(case.book)).select_related(
            "firm"
        )
    }
    for (key, segment), amount in funds.contributions(case.book).items():
        if key in firms:
            blank = FrozenFigures(case=case, firm=firms[key], segment=segment)
            rows.setdefault((key, segment), blank).contribution = amount
    FrozenFigures.objects.bulk_create(rows.values(), batch_size=2000)


DECLARE = Act("cases.declare", _describe, _open_case)
