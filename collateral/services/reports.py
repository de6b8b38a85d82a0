"""An FCM's collateral value report is accepted or rejected whole, and either answer is kept."""

from collections.abc import Sequence
from fractions import Fraction

from django.db import transaction
from django.urls import reverse

from collateral import accounts
from collateral.models import ExchangeRate, Pool, Report
from collateral.rules.pool import Holdings
from collateral.rules.report import Line, Verdict, judge
from collateral.services import calls, guards
from core.errors import Conflict
from core.rules.chain import digest
from core.tables import Fault, Reading
from members.models import Person

MAX_REASONS = 500


def lines_of(pool: Pool, reading: Reading) -> list[Line]:
    return [
        Line(f"Row {row.number}", row["client"], row["value"], row["currency"] or pool.currency) for row in reading.rows
    ]


def require_excess(pool: Pool) -> None:
    if not pool.has_excess:
        raise Conflict("Only a pool under LSOC with excess takes collateral value reports.")


def check(pool: Pool, held: Holdings, lines: Sequence[Line], faults: Sequence[Fault] = ()) -> Verdict:
    """The answer that it would get now. `faults` are those of the file that the lines came from."""
    rates = {code: Fraction(each.rate) for code, each in ExchangeRate.latest_of(pool.book).items()}
    verdict = judge(
        lines,
        holdings=held,
        margins=pool.margins(),
        currency=pool.currency,
        rates=rates,
        tolerance=pool.tolerance,
        all_read=not faults,
    )
    reasons = [*map(str, faults), *verdict.reasons]
    if len(reasons) > MAX_REASONS:
        reasons[MAX_REASONS:] = [f"{len(reasons) - MAX_REASONS:,} more reasons are not listed."]
    return Verdict(reasons, verdict.values, verdict.moves)


def submit_file(*, actor: Person, pool: Pool, name: str, reading: Reading) -> Report:
    return submit(actor=actor, pool=pool, name=name, lines=lines_of(pool, reading), faults=reading.faults)


@transaction.atomic
def submit(*, actor: Person, pool: Pool, name: str, lines: Sequence[Line], faults: Sequence[Fault] = ()) -> Report:
    guards.require_manager(actor, pool)
    pool = guards.lock_trading(pool)
    require_excess(pool)
    held, used = accounts.holdings(pool), {line.currency for line in lines}
    verdict = check(pool, held, lines, faults)
    report = Report.objects.create(
        pool=pool,
        name=name,
        accepted=not verdict.reasons,
        reasons=verdict.reasons,
        allocated={} if verdict.reasons else verdict.values,
        rates={code: each.rate for code, each in ExchangeRate.latest_of(pool.book).items() if code in used},
        by=actor,
    )
    outcome = "accepted" if report.accepted else "rejected"
    guards.log(
        pool, actor, f"report.{outcome}", report=str(report.pk), sha256=digest([report.allocated, report.reasons])
    )
    body = "Its values now stand." if report.accepted else "The previous values stand. Sign in to see each reason."
    link = reverse("collateral:report", args=[report.pk])
    guards.tell(pool, f"Your collateral value report is {outcome}", body, link=link)
    if report.accepted:
        calls.watch(pool, accounts.post(pool, held, verdict.moves, memo=f"Collateral value report {name}"))
    return report
