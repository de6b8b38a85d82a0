"""Using a recovery tool: an officer proposes it, a second person approves, and each member is told."""

import uuid
from collections.abc import Mapping
from dataclasses import asdict

from django.urls import reverse

from auctions.models import DECIDED
from cases.models import LossLine, Portfolio
from cases.services import losses
from core import audit, live, notices, uploads
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.models import Book, House, Proposal, Upload
from core.rules.chain import digest
from core.rules.money import Amount
from core.tables import Options
from members import audience
from members.access import require_officer
from members.models import Person
from members.services import proposals
from recovery import tools
from recovery.models import Leg, Measure, Tool
from recovery.plans.plan import Plan
from recovery.rules.prices import LABELS
from sales import holdings
from sales.services import passing


def propose(
    *,
    actor: Person,
    portfolio: Portfolio,
    tool: str,
    upload: Upload,
    reason: str,
    margins: Upload | None = None,
    options: Options | None = None,
    rest_value: int | None = None,
    rest_margin: int | None = None,
) -> Proposal:
    """`rest_value` and `rest_margin` are those of what stays after a tear-up; a hedge needs only the margin."""
    require_officer(actor)
    if tool not in Tool.values:
        raise Refused(f"Choose one of {', '.join(Tool.values)}.", field="tool")
    if not reason.strip():
        raise Refused("Say why this tool does the least harm.", field="reason")
    arguments = {
        "measure": str(uuid.uuid4()),
        "portfolio": str(portfolio.pk),
        "tool": str(tool),
        "files": {name: str(kept.pk) for name, kept in {"file": upload, "margins": margins}.items() if kept},
        "options": asdict(options or Options()),
        "reason": reason,
        "rest_value": rest_value,
        "rest_margin": rest_margin,
    }
    return proposals.propose(actor=actor, book=portfolio.case.book, act=USE, subject=portfolio.pk, arguments=arguments)


def planned(arguments: Arguments) -> Plan:
    """What a proposal would do if it were approved now."""
    files = {name: bytes(upload.data) for name, upload in _uploads(arguments["files"]).items()}
    portfolio = Portfolio.objects.get(pk=arguments["portfolio"])
    return tools.plan(portfolio, Tool(arguments["tool"]), files, Options(**arguments["options"])).sound()


def asks_for(plan: Plan) -> tuple[str, ...]:
    """The figures that the risk system must give for what is held afterwards."""
    if plan.joining:
        return ("rest_margin",)
    stays = any(each.leaving is not None and passing.leaves_some(each.portfolio, each.leaving) for each in plan.exits)
    return ("rest_value", "rest_margin") if stays else ()


def _uploads(ids: Mapping[str, str]) -> dict[str, Upload]:
    try:
        return {name: Upload.objects.get(pk=pk) for name, pk in ids.items()}
    except Upload.DoesNotExist:
        raise Conflict(f"The file was uploaded more than {uploads.KEPT_FOR.days} days ago. Upload it again.") from None


def _rest(plan: Plan, arguments: Arguments) -> passing.Rest | None:
    if not (needed := asks_for(plan)):
        return None
    for name in needed:
        if arguments[name] is None:
            raise Refused(f"Give the {name.removeprefix('rest_')} of what is held afterwards.", field=name)
    if arguments["rest_margin"] < 0:
        raise Refused("A margin cannot be negative.", field="rest_margin")
    hedged_value = holdings.value(plan.portfolio) + sum(leg.cash for leg in plan.legs)
    return passing.Rest(hedged_value if plan.joining else arguments["rest_value"], arguments["rest_margin"])


def _describe(book: Book, arguments: Arguments) -> Summary:
    case = losses.lock_open(Portfolio.objects.get(pk=arguments["portfolio"]).case)
    plan, tool = planned(arguments), Tool(arguments["tool"])
    for other in {departure.portfolio.case for departure in plan.exits} - {case}:
        losses.lock_open(other)
    portfolio, files = plan.portfolio, _uploads(arguments["files"]).values()
    facts = [
        ("Reason", arguments["reason"]),
        ("From", "; ".join(sorted(upload.name for upload in files))),
        ("Members affected", f"{len({leg.firm_id for leg in plan.legs}):,}"),
        ("Trades booked" if tools.WAYS[tool].otc_only else "Positions ended", f"{len(plan.legs):,}"),
        ("Prices", "; ".join(LABELS[source] for source in sorted({leg.price_source for leg in plan.legs}))),
        *plan.payments(),
    ]
    if rest := _rest(plan, arguments):
        value, margin = Amount(rest.value, portfolio.currency), Amount(rest.margin, portfolio.currency)
        facts.append(("Margin before", str(Amount(holdings.margin(portfolio), portfolio.currency))))
        facts.append(("Held afterwards", f"Worth {value} at the last settlement, with margin {margin}"))
    facts += [("Note", remark) for remark in plan.remarks]
    if not case.auctions.filter(segment=portfolio.segment, state__in=DECIDED).exists():
        facts.append(
            ("Warning", f"No auction of {portfolio.segment} has been held. These tools are meant to follow one.")
        )
    legs = [[leg.firm.key, leg.account, leg.contract, leg.quantity, leg.price, leg.cash] for leg in plan.legs]
    return Summary(
        title=f"{tool.label} in {plan.scope}",
        facts=facts,
        consequence="It binds the members from the moment of approval, with payment due that day. Each gets its own "
        "notice, and the result enters the loss. This cannot be undone.",
        chain=case.chain,
        link=reverse("recovery:measure", args=[arguments["measure"]]),
        case=str(case.pk),
        basis=digest(legs),
    )


def _use(proposal: Proposal) -> str:
    arguments, actor = proposal.arguments, proposal.proposed_by
    plan = planned(arguments)
    case, rest = plan.portfolio.case, _rest(plan, arguments)
    measure = Measure.objects.create(
        id=arguments["measure"],
        case=case,
        portfolio=plan.portfolio,
        tool=arguments["tool"],
        reference=f"R-{arguments['measure'][:8].upper()}",
        scope=plan.scope,
        calculations=plan.calculations,
        proposal=proposal,
    )
    for leg in plan.legs:
        leg.measure = measure
    Leg.objects.bulk_create(plan.legs, batch_size=2000)
    detail = {"measure": measure.reference, "tool": measure.tool, "scope": measure.scope, "legs": len(plan.legs)}
    audit.record(case.chain, actor, "recovery.used", sha256=digest(plan.calculations), **detail)
    _enter_loss(actor, plan, measure, rest)
    _tell(measure, {leg.firm_id for leg in plan.legs})
    return measure.address


def _enter_loss(actor: Person, plan: Plan, measure: Measure, rest: passing.Rest | None) -> None:
    how, link = f"{measure.get_tool_display()} {measure.reference}", measure.address

    def line(portfolio: Portfolio, kind: str, received: Amount) -> None:
        passing.record(actor, portfolio, kind, how, Amount(-received.minor, received.currency), link)

    if plan.joining and rest:
        line(plan.portfolio, LossLine.Kind.HEDGE, *plan.cash())
        passing.take_on(actor=actor, portfolio=plan.portfolio, trades=plan.joining, rest=rest, how=how)
    for departure in plan.exits:
        portfolio = departure.portfolio
        own = Amount(departure.proceeds[portfolio.currency], portfolio.currency)
        passing.pass_on(
            actor=actor, portfolio=portfolio, leaving=departure.leaving, proceeds=own, rest=rest, how=how, link=link
        )
        for currency, received in sorted(departure.proceeds.items()):
            if currency != portfolio.currency:
                line(portfolio, LossLine.Kind.PROCEEDS, Amount(received, currency))


def _tell(measure: Measure, firms: set[uuid.UUID]) -> None:
    book = measure.case.book
    notices.send(
        audience.people_of(book, firms),
        book=book,
        subject=f"{tools.WAYS[Tool(measure.tool)].notice} {measure.reference}: {measure.scope}",
        body=f"A recovery measure binds your firm from {House.get().local(measure.effective_at)}. Payment is due by "
        "the end of that day. Sign in to see your firm's trades, accounts and prices.",
        link=measure.address,
    )
    live.changed(live.STAFF, *map(live.firm_topic, firms))


USE = Act("recovery.use", _describe, _use)
