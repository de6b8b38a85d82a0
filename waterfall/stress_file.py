"""Reads stress losses, and runs the two largest members' defaults against today's fund. It saves nothing."""

from collections import defaultdict
from dataclasses import dataclass, field

from core.models import Book
from core.tables import Fault, Options, Reading, read_table
from members.access import require_staff
from members.directory import Directory, all_faults
from members.models import Person
from waterfall import standing
from waterfall.layouts import STRESS
from waterfall.rules.allocation import Allocation
from waterfall.rules.stress import Exposure, cover_two, ranked


@dataclass(frozen=True)
class Stress:
    reading: Reading
    faults: list[Fault]
    exposures: list[Exposure] = field(default_factory=list)
    """Largest first."""
    defaults: dict[str, Allocation] = field(default_factory=dict)


def run(actor: Person, book: Book, data: bytes, options: Options) -> Stress:
    require_staff(actor)
    reading, directory = read_table(data, STRESS, currency=book.currency, options=options), Directory(book)
    fund = standing.without_loss(book)
    survivors = {member.member for member in fund.members}
    funded = {segment for member in fund.members for segment in member.assessment_base}
    losses: dict[str, dict[str, int]] = defaultdict(dict)
    collateral: dict[str, dict[str, int]] = defaultdict(dict)
    for firm, segment, row in directory.by_firm_and_segment(reading.rows):
        if firm.key not in survivors:
            directory.fault(row, "member", f"{firm.name} is already in default.")
        elif segment not in funded:
            directory.fault(row, "bucket", f"No member has a contribution in {segment}. Check it, or import them.")
        losses[firm.key][segment], collateral[firm.key][segment] = row["loss"], row["collateral"] or 0
    faults = all_faults(reading, directory.faults)
    if not faults and len(losses) < 2:
        faults = [Fault(None, "member", "The file has one member only. Two must default.")]
    if faults:
        return Stress(reading, faults)
    exposures = ranked([Exposure(key, losses[key], collateral[key]) for key in losses])
    return Stress(reading, [], exposures, cover_two(fund, exposures))
