"""Applies the rules of an independent sale to a case: its grounds, who can be asked, and its limit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cases import claim
from cases.models import Portfolio
from members import audience, funds
from members.models import Firm, Group
from members.rules.segments import covers, group_of
from sales.holdings import Holding
from sales.models import Sheet
from sales.rules import sheets
from sales.rules.eligibility import Ground, Limit, small, special

SECURITIES = (Group.Kind.BONDS, Group.Kind.CASH)
MOST_SUGGESTED = 5


def grounds(portfolio: Portfolio) -> list[Ground]:
    """A sale is allowed if any of them holds. They rest on the figures frozen for the case."""
    case, group = portfolio.case, Group.of(portfolio.segment)
    margins = Counter(dict.fromkeys(case.members.values_list("firm__key", flat=True), 0))
    clearers = {case.defaulter.key}
    for member, segment, trades, margin in case.figures.values_list("firm__key", "segment", "trades", "margin"):
        margins[member] += margin
        if group_of(segment) == group.code and (trades or margin):
            clearers.add(member)
    is_dedicated = group.kind in SECURITIES
    why = f"{group.get_kind_display()} {'are sold this way first' if is_dedicated else 'usually go to auction'}."
    return [
        small(margins, case.defaulter.key),
        special(clearers=len(clearers), most=case.rulebook.special_members, group=group.code),
        Ground("Bonds or cash equities", is_dedicated, why),
    ]


def invitable(portfolio: Portfolio) -> list[Firm]:
    """Any survivor can trade securities. To take over cleared derivatives it needs the licence."""
    is_open = Group.of(portfolio.segment).kind in SECURITIES
    return [
        firm for firm in audience.survivors(portfolio.case.book) if is_open or covers(firm.licences, portfolio.segment)
    ]


@dataclass(frozen=True)
class Suggestion:
    firm: Firm
    bonds: int
    why: str


def suggestions(portfolio: Portfolio, offered: Sequence[Holding]) -> list[Suggestion]:
    """Members whose Bond Trading Sheet takes in what is on offer, those that take in most first."""
    if Group.of(portfolio.segment).kind != Group.Kind.BONDS:
        return []
    found = []
    for sheet in Sheet.objects.filter(firm__in=audience.survivors(portfolio.case.book)).select_related("firm"):
        wanted = [each for each in offered if sheet.repos or not each.is_repo]
        if sheet.all_bonds or portfolio.segment.partition("/")[2] in sheet.clusters:
            count = len(wanted)
        else:
            count = sheets.covered((sheets.isin_in(each.title) for each in wanted), sheet.isins)
        if count:
            contact = f"; {sheet.contact}" if sheet.contact else ""
            found.append(Suggestion(sheet.firm, count, f"its sheet covers {count} of {len(offered)}{contact}"))
    return sorted(found, key=lambda each: -each.bonds)


def limit(portfolio: Portfolio, sale_loss: int) -> Limit:
    """The defaulter has one set of resources, so what its other portfolios have lost counts too."""
    case = portfolio.case
    contribution = sum(funds.contributions(case.book, key=case.defaulter.key).values())
    return Limit(
        loss_so_far=sum(claim.by_segment(claim.items(case)).values()),
        sale_loss=case.convert(sale_loss, portfolio.currency),
        collateral=case.collateral,
        contribution=None if Group.of(portfolio.segment).kind == Group.Kind.BONDS else contribution,
    )
