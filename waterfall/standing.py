"""The default fund as it stands today in one book: what is held, what is required, and what may still be assessed."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import Sum

from cases.models import Case
from core import clock
from core.models import Book, House
from members import audience, funds
from members.models import Activity, RulebookVersion
from members.rules.rulebook import read_rulebook
from waterfall.models import Statement
from waterfall.rules.documents import minor
from waterfall.rules.holdings import assessment_cap
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall
from waterfall.rules.periods import Period, capped_periods


@dataclass(frozen=True)
class Standing:
    members: dict[str, Member]
    """The survivors, by key."""
    ccp: Ccp
    period: Period | None

    @property
    def segments(self) -> set[str]:
        return {at for each in self.members.values() for at in (*each.contributions, *each.assessment_base)}


@dataclass(frozen=True)
class Position:
    member: str
    required: int
    held: int
    to_replenish: int
    assessed: int
    assessable: int


def today() -> date:
    return clock.now().astimezone(House.get().zone).date()


def of(book: Book, *, case: Case | None = None) -> Standing:
    """For a case, or else for a default that happened today. A case's own assessments are left out."""
    period, cases = capped_period(book, case)
    assessed, bases = _assessed(cases, besides=case)
    held: dict[str, dict[str, int]] = defaultdict(dict)
    required: dict[str, dict[str, int]] = defaultdict(dict)
    short = funds.shortfalls(book)
    for (key, segment), amount in funds.contributions(book).items():
        held[key][segment] = amount
        required[key][segment] = amount + sum(short.get((key, segment), {}).values())
    members = {}
    for key in sorted(audience.survivors(book).values_list("key", flat=True)):
        base = bases.get(key) or required[key]
        members[key] = Member(key, held[key], assessed=assessed[key], required=None if base == held[key] else base)
    return Standing(members, Ccp(**funds.resources(book)), period)


def without_loss(book: Book) -> Waterfall:
    """What would stand against a default today, under today's rulebook."""
    fund = of(book)
    activity = Activity.objects.filter(book=book, firm__in=audience.survivors(book))
    margins = dict(activity.values_list("segment").annotate(Sum("margin")))
    return Waterfall(
        rulebook=read_rulebook(RulebookVersion.current().values, book.currency),
        segments=tuple(
            Segment(name, survivor_margin=int(margins.get(name, 0))) for name in sorted({*fund.segments, *margins})
        ),
        defaulter=Defaulter(),
        ccp=fund.ccp,
        members=tuple(fund.members.values()),
    )


def positions(book: Book) -> list[Position]:
    """Each survivor's totals, as a default today would find them."""
    fund, found = without_loss(book), []
    short: Counter[str] = Counter()
    for (key, _), gaps in funds.shortfalls(book).items():
        short[key] += sum(gaps.values())
    for each in fund.members:
        key, held = each.member, sum(each.contributions.values())
        found.append(
            Position(key, held + short[key], held, short[key], each.assessed, assessment_cap(each, fund.rulebook))
        )
    return found


def capped_period(book: Book, case: Case | None) -> tuple[Period | None, list[Case]]:
    """The period of a case's default, or the one running today, with its cases."""
    zone = House.get().zone
    days = {each: each.declared_at.astimezone(zone).date() for each in book.cases.select_related("rulebook_version")}
    day = days[case] if case else today()
    for period in capped_periods((declared, each.rulebook) for each, declared in days.items()):
        if day in period:
            return period, [each for each, declared in days.items() if declared in period]
    return None, []


def _assessed(cases: list[Case], *, besides: Case | None) -> tuple[Counter[str], dict[str, dict[str, int]]]:
    """What the cases have assessed, and the contributions on which the first of them fixed each member's cap."""
    latest: dict[tuple[object, str], int] = {}
    bases: dict[str, dict[str, int]] = {}
    statements = Statement.objects.filter(allocation__case__in=[each for each in cases if each != besides])
    for case_id, content in statements.order_by("id").values_list("allocation__case", "content"):
        key = content["member"]
        latest[case_id, key] = minor(content["assessment"])
        if key not in bases:
            base = {row["segment"]: minor(row["required"]) for row in content["segments"]}
            if any(base.values()):
                bases[key] = base
    assessed: Counter[str] = Counter()
    for (_, key), amount in latest.items():
        assessed[key] += amount
    return assessed, bases
