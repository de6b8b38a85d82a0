"""Who leaves a committee and who joins it, with every firm's reason (DMC Rules 2.3 and 2.4)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from num2words import num2words

SMALLEST, LARGEST = 2, 4
FEWEST_ELIGIBLE = 5
TERMS_IN_A_ROW = 2


class How(StrEnum):
    STAYS = "stays"
    VOLUNTEER = "volunteer"
    APPOINTED = "appointed"
    SECOND_CALL = "second_call"
    HELD_OVER = "held_over"


@dataclass(frozen=True, slots=True)
class Candidate:
    member: str
    volume: int = 0
    trades: int = 0
    licensed: bool = True
    defaulted: bool = False
    terms: int = 0
    """How many in a row it has served, if it sits now."""
    served_recently: bool = False
    other_committee: str = ""
    """The name of another committee that it sits on in the coming term."""
    volunteer: bool = False
    exempt: bool = False
    second_call: bool = False
    kept_back: bool = False
    """Staff want it for another committee."""
    may_hold_over: bool = True
    lost_seat: str = ""
    """Why it lost a seat on this committee, which it cannot have again for this term."""
    confirmed: How | None = None
    """It has a seat for the coming term already, and only other seats are being filled."""


@dataclass(frozen=True, slots=True)
class Rotation:
    size: int
    term: int
    firms: Sequence[Candidate]
    leavers: Sequence[str] = ()
    """Staff's choice for the first rotation."""
    established: bool = False
    """The term is established already, and a seat has fallen vacant."""


@dataclass(frozen=True, slots=True)
class Outcome:
    established: bool
    seats: Mapping[str, How]
    """As far as they can be filled. They count only if the committee is established."""
    reasons: Mapping[str, str]
    obstacle: str = ""


def ineligibility(firm: Candidate) -> str:
    if firm.defaulted:
        return "in default"
    if not firm.licensed:
        return "not licensed for all the committee's products"
    return "" if firm.trades else "no trade in the three months before the assignment phase"


def first_leavers(size: int) -> int:
    return 2 if size == LARGEST else 1


def rotate(rotation: Rotation) -> Outcome:
    return rotate_together({"this committee": rotation})["this committee"]


def rotate_together(rotations: Mapping[str, Rotation]) -> dict[str, Outcome]:
    """Rotate committees, by name, whose terms overlap. Only a second call gives a firm two seats.

    Each step is taken for all committees before the next, so a firm is not appointed to one when it volunteered for
    another. Where it qualifies for two in the same step, the first named takes it.
    """
    needed: dict[str, str] = {}
    while True:
        drafts = [_Draft(name, rotation) for name, rotation in rotations.items()]
        for step in How:
            for draft in drafts:
                draft.take(step, _elsewhere(draft, drafts, needed))
        # A leaver cannot be moved to another committee if its own turns out to have no successor for it.
        clashes = {
            member: draft.name
            for draft in drafts
            for member in draft.placed(How.HELD_OVER)
            for other in drafts
            if other is not draft and member in other.placed(How.VOLUNTEER, How.APPOINTED) and member not in needed
        }
        if not clashes:
            return {draft.name: draft.outcome(_elsewhere(draft, drafts, needed)) for draft in drafts}
        needed |= clashes


@dataclass
class _Draft:
    name: str
    rotation: Rotation
    seats: dict[str, How] = field(default_factory=dict)

    def __post_init__(self) -> None:
        eligible = (firm for firm in self.rotation.firms if not ineligibility(firm))
        self.ranked = sorted(eligible, key=lambda firm: (-firm.volume, firm.member))
        self.possible = self.rotation.established or len(self.ranked) >= FEWEST_ELIGIBLE
        self.leaving = _leaving(self.rotation, self.ranked)
        self.seats = {firm.member: firm.confirmed for firm in self.rotation.firms if firm.confirmed}
        self.fixed = set(self.seats)

    def placed(self, *ways: How) -> set[str]:
        return {member for member, how in self.seats.items() if how in ways} - self.fixed

    def take(self, step: How, elsewhere: Mapping[str, str]) -> None:
        qualifies: dict[How, Callable[[Candidate], object]] = {
            How.STAYS: lambda firm: firm.terms and firm.member not in self.leaving,
            How.VOLUNTEER: lambda firm: firm.volunteer and not _bar(firm, elsewhere),
            How.APPOINTED: lambda firm: not firm.exempt and not _bar(firm, elsewhere),
            How.SECOND_CALL: lambda firm: firm.second_call,
            How.HELD_OVER: lambda firm: firm.terms and firm.may_hold_over,
        }
        for firm in self.ranked if self.possible else ():
            free = len(self.seats) < self.rotation.size and firm.member not in self.seats and not firm.lost_seat
            if free and qualifies[step](firm):
                self.seats[firm.member] = step

    def outcome(self, elsewhere: Mapping[str, str]) -> Outcome:
        size, obstacle = self.rotation.size, ""
        if not self.possible:
            obstacle = f"A committee needs {FEWEST_ELIGIBLE} eligible firms, and the number is {len(self.ranked)}."
        elif len(self.seats) < size:
            obstacle = f"Only {len(self.seats)} of the {size} seats can be filled."
        reasons = {firm.member: f"not eligible: {ineligibility(firm)}" for firm in self.rotation.firms}
        for place, firm in enumerate(self.ranked, 1):
            rank = num2words(place, to="ordinal" if place <= 10 else "ordinal_num")
            reasons[firm.member] = "; ".join([f"{rank} by volume", *self._grounds(firm, elsewhere)])
        return Outcome(not obstacle, self.seats, reasons, obstacle)

    def _grounds(self, firm: Candidate, elsewhere: Mapping[str, str]) -> list[str]:
        if how := self.seats.get(firm.member):
            return [_SEATED[how]]
        if firm.lost_seat:
            return [f"lost its seat: {firm.lost_seat}"]
        if not self.possible:
            return ["too few firms are eligible"]
        late = ["answered the second call, but the seats were filled"] if firm.second_call else []
        if firm.member in self.leaving:
            return [f"leaves: {self.leaving[firm.member]}", *late]
        if bar := _bar(firm, elsewhere):
            return [f"barred: {bar}", *late]
        if firm.exempt and not firm.volunteer:
            return ["exempt: serves another clearing house", *late]
        return ["volunteered, but the seats were filled" if firm.volunteer else "not needed: the seats were filled"]


_SEATED = {
    How.STAYS: "stays for its second term",
    How.VOLUNTEER: "volunteered",
    How.APPOINTED: "appointed, since too few volunteered",
    How.SECOND_CALL: "answered the second call",
    How.HELD_OVER: "held over, for want of a successor",
}


def _elsewhere(draft: _Draft, drafts: Sequence[_Draft], needed: Mapping[str, str]) -> dict[str, str]:
    taken = {member: other.name for other in drafts if other is not draft for member in other.seats}
    return taken | {member: name for member, name in needed.items() if name != draft.name}


def _bar(firm: Candidate, elsewhere: Mapping[str, str]) -> str:
    if other := firm.other_committee or elsewhere.get(firm.member):
        return f"sits on {other}"
    if firm.terms or firm.served_recently:
        return "sat on this committee in the last two terms"
    return "kept by staff for another committee" if firm.kept_back else ""


def _leaving(rotation: Rotation, ranked: Sequence[Candidate]) -> dict[str, str]:
    """The eligible firms whose turn it is to go, and why."""
    sitting = [firm for firm in ranked if firm.terms and not firm.lost_seat]
    leaving = {firm.member: "has served two terms in a row" for firm in sitting if firm.terms >= TERMS_IN_A_ROW}
    if rotation.term == 2:
        gone = sum(1 for firm in rotation.firms if firm.terms) - len(sitting) + len(leaving)
        # Staff's choice first, then from the foot of the ranking. A firm already confirmed is past choosing.
        others = [f for f in reversed(sitting) if f.member not in leaving and f.confirmed != How.STAYS]
        others.sort(key=lambda firm: firm.member not in rotation.leavers)
        if any(firm.confirmed == How.STAYS for firm in rotation.firms):
            gone = first_leavers(rotation.size) - len(others)
        for firm in others[: max(first_leavers(rotation.size) - gone, 0)]:
            why = "chosen by staff" if firm.member in rotation.leavers else "least volume"
            leaving[firm.member] = f"first rotation, {why}"
    return leaving
