"""The proposal for a term's seats: the stored facts, put through the rotation rule. Pages reach it by `selectors`."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from django.db.models import F, Q, QuerySet

from core.models import Book
from core.rules.chain import canonical
from dmc.models import Answer, Seat, Selection, Term
from dmc.models.membership import real_defaulters, today
from dmc.rules import deadlines
from dmc.rules.rotation import FEWEST_ELIGIBLE, Candidate, How, Outcome, Rotation, ineligibility, rotate_together
from members.models import Activity, Firm
from members.rules.segments import covers, group_of


class Step(StrEnum):
    """What comes next in filling the seats."""

    AWAIT_VOLUNTEERS = "await_volunteers"
    CONFIRM = "confirm"
    SECOND_CALL = "second_call"
    AWAIT_SECOND_CALL = "await_second_call"
    GIVE_UP = "give_up"
    NONE = "none"


@dataclass(frozen=True)
class Proposal:
    term: Term
    rotation: Rotation
    outcome: Outcome

    @cached_property
    def unseated(self) -> list[Candidate]:
        """Whom a second call goes to."""
        return [each for each in self.rotation.firms if not (each.confirmed or each.lost_seat or ineligibility(each))]

    @property
    def vacancies(self) -> int:
        return self.rotation.size - sum(1 for each in self.rotation.firms if each.confirmed)

    @cached_property
    def second_call_is_open(self) -> bool:
        """For two weeks, or until every firm that was asked has answered."""
        asked = self.term.second_call_on
        if not asked or not self.vacancies or today() > deadlines.answer_second_call_by(asked):
            return False
        answered = set(self.term.answers.exclude(second_call=None).values_list("firm__key", flat=True))
        return any(each.member not in answered for each in self.unseated)

    @cached_property
    def joining(self) -> dict[str, How]:
        """The seats that can be confirmed now. The last two ways to one wait for the second call."""
        new = {each.member: how for each in self.unseated if (how := self.outcome.seats.get(each.member))}
        late = {How.SECOND_CALL, How.HELD_OVER}
        early: dict[str, How] = {member: how for member, how in new.items() if how not in late}
        if not self.term.second_call_on or self.second_call_is_open:
            return early
        return new if self.outcome.established or self.rotation.established else early

    @cached_property
    def step(self) -> Step:
        term = self.term
        if not self.vacancies or term.state == Term.State.FAILED or today() > term.last_day:
            return Step.NONE
        if today() <= calendar(term).volunteer_by:
            return Step.AWAIT_VOLUNTEERS
        if self.joining:
            return Step.CONFIRM
        if self.second_call_is_open:
            return Step.AWAIT_SECOND_CALL
        too_few = sum(1 for each in self.rotation.firms if not ineligibility(each)) < FEWEST_ELIGIBLE
        return Step.GIVE_UP if not self.rotation.established and (too_few or term.second_call_on) else Step.SECOND_CALL

    @property
    def digest(self) -> str:
        """Staff confirm what they saw, and nothing else."""
        return hashlib.sha256(canonical([str(self.step), {k: str(v) for k, v in self.joining.items()}])).hexdigest()


def calendar(term: Term) -> deadlines.Calendar:
    return deadlines.calendar(term.phase_starts_on, term.starts_on)


def propose(term: Term) -> Proposal:
    """Other committees that are being selected for the same time are rotated with it."""
    peers = _overlapping(term).filter(state=Term.State.SELECTING, phase_starts_on__lte=today())
    together = sorted([term, *peers.select_related("committee")], key=lambda t: (t.starts_on, t.committee.name))
    rotations = {f"the {each.committee}": _rotation(each) for each in together}
    own = f"the {term.committee}"
    return Proposal(term, rotations[own], rotate_together(rotations)[own])


def current_figures(groups: Sequence[str]) -> dict[str, list[int]]:
    """By firm's key: whether it is licensed for all the groups, and its trades and notional in them."""
    trades: Counter[str] = Counter()
    volume: Counter[str] = Counter()
    rows = Activity.objects.filter(book=Book.real()).values_list("firm__key", "segment", "trades", "notional")
    for key, segment, count, notional in rows:
        if group_of(segment) in groups:
            trades[key] += count
            volume[key] += notional
    return {
        firm.key: [all(covers(firm.licences, group) for group in groups), trades[firm.key], volume[firm.key]]
        for firm in Firm.objects.filter(clears_through=None, invented=False)
    }


def eligible(figures: dict[str, list[int]]) -> QuerySet[Firm]:
    keys = [key for key, (licensed, trades, _) in figures.items() if licensed and trades]
    return Firm.objects.filter(key__in=keys).exclude(pk__in=real_defaulters())


def figures_of(term: Term) -> dict[str, list[int]]:
    return current_figures(term.committee.group_codes) if term.figures is None else term.figures


def _overlapping(term: Term) -> QuerySet[Term]:
    others = Term.objects.exclude(committee=term.committee_id).exclude(state=Term.State.FAILED)
    return others.filter(starts_on__lte=term.ends_on, ends_on__gte=term.starts_on)


def _rotation(term: Term) -> Rotation:
    figures, held = figures_of(term), Seat.objects.held()
    defaulters = set(Firm.objects.filter(pk__in=real_defaulters()).values_list("key", flat=True))
    answers = {answer.firm.key: answer for answer in term.answers.select_related("firm")}
    confirmed = dict(term.selections.filter(seat__in=held).values_list("seat__firm__key", "how"))
    lost = dict(term.selections.exclude(seat__ended_on=None).values_list("seat__firm__key", "seat__ended_why"))
    rivals = Selection.objects.filter(term__in=_overlapping(term), seat__in=held)
    elsewhere = dict(rivals.values_list("seat__firm__key", "term__committee__name"))
    in_a_row, streaks, recent = _history(term)
    firms = []
    for key in sorted({*figures, *streaks, *confirmed}):
        licensed, trades, volume = figures.get(key, (True, 0, 0))
        answer = answers.get(key) or Answer()
        firms.append(
            Candidate(
                key,
                volume=volume,
                trades=trades,
                licensed=bool(licensed),
                defaulted=key in defaulters,
                terms=streaks[key],
                served_recently=key in recent,
                other_committee=f"the {elsewhere[key]}" if key in elsewhere else "",
                volunteer=bool(answer.volunteer),
                exempt=answer.exempt,
                second_call=bool(answer.second_call),
                kept_back=key in term.kept_back,
                may_hold_over=key not in elsewhere,
                lost_seat="" if answer.exempt or key in confirmed else lost.get(key, ""),
                confirmed=How(confirmed[key]) if key in confirmed else None,
            )
        )
    established = term.state == Term.State.ESTABLISHED
    return Rotation(term.committee.size, in_a_row + 1, firms, term.leavers, established)


def _history(term: Term) -> tuple[int, Counter[str], set[str]]:
    """How many terms lead up to this one unbroken, each sitting firm's run of them, and who sat in the last two."""
    earlier = term.committee.terms.filter(state=Term.State.ESTABLISHED, number__lt=term.number)
    sat = Selection.objects.filter(
        Q(seat__ended_on=None) | Q(seat__ended_on__gt=F("term__starts_on")), term__in=earlier
    )
    recent = sat.filter(term__ends_on__gte=deadlines.add_months(term.starts_on, -24))
    in_a_row, start = 0, term.starts_on
    for each in earlier.order_by("-number"):
        if each.ends_on + deadlines.DAY != start:
            break
        in_a_row, start = in_a_row + 1, each.starts_on
    # A seat lasts for as long as its firm is selected without a break.
    sitting = Seat.objects.filter(ended_on=None, terms__in=earlier.filter(ends_on=term.starts_on - deadlines.DAY))
    streaks = Counter(sat.filter(seat__in=sitting).values_list("seat__firm__key", flat=True))
    return in_a_row, streaks, set(recent.values_list("seat__firm__key", flat=True))
