"""The collateral value report, with which an FCM says whose the collateral is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from collateral.rules.pool import ASSUMED, DEFICIT, FREE, UNALLOCATED, VALUE, Holdings, Move, Slot, release
from core.rules.money import Amount, convert

BUFFER = "buffer"
"""The name of the buffer's line. No client may have it."""
CURRENCIES = ("EUR", "USD")


@dataclass(frozen=True, slots=True)
class Line:
    place: str
    """Where the sender finds it, such as `Row 4`."""
    client: str
    value: int
    currency: str


@dataclass(frozen=True)
class Verdict:
    reasons: list[str]
    values: dict[str, int]
    """By client, and for the buffer, in the clearing currency."""
    moves: list[Move]
    """None if there is a reason to reject it."""


def judge(
    lines: Sequence[Line],
    *,
    holdings: Holdings,
    margins: Mapping[str, int],
    currency: str,
    rates: Mapping[str, Fraction],
    tolerance: int,
    all_read: bool = True,
) -> Verdict:
    """`margins` has every client. Unless `all_read`, a client without a line may be in one that was unreadable."""
    names = {name.casefold(): name for name in (*margins, BUFFER)}
    rates = {**rates, currency: Fraction(1)}
    reasons = [
        f"There is no rate for {code}. Ask the clearing house to set one."
        for code in CURRENCIES
        if code not in rates and any(line.currency == code for line in lines)
    ]
    values: dict[str, int] = {}
    first: dict[str, str] = {}
    for line in lines:
        name = names.get(line.client.casefold())
        if name is None:
            reasons.append(f"{line.place}: {line.client} is not a client in this pool.")
        elif first.setdefault(name, line.place) != line.place:
            reasons.append(f"{line.place}: {name} is repeated. It is also in {first[name].lower()}.")
        elif line.value < 0:
            reasons.append(f"{line.place}: the value of {name} is negative.")
        elif line.currency not in CURRENCIES:
            reasons.append(f"{line.place}: a value must be in {' or '.join(CURRENCIES)}, not {line.currency}.")
        elif line.currency in rates:
            values[name] = convert(line.value, source=line.currency, target=currency, rate=rates[line.currency])
    if all_read:
        reasons += [f"{name} is missing. Give it a line, even of 0." for name in names.values() if name not in first]
    if (allocated := sum(values.values())) > holdings.held:
        total, held, over = (Amount(each, currency) for each in (allocated, holdings.held, allocated - holdings.held))
        reasons.append(f"It allocates {total}, which is {over} more than the {held} held.")
    if reasons or not all_read:
        return Verdict(reasons, values, [])
    moves = _replace(holdings, values)
    after = holdings.after(moves)
    if (short := after.beyond_buffer(margins)) > max(tolerance, holdings.beyond_buffer(margins)):
        reasons.append(f"It would cause a call: shortfalls would exceed the buffer by {Amount(short, currency)}.")
        reasons += [
            f"{client} would be {Amount(amount, currency)} short of its margin."
            for client, amount in after.shortfalls(margins).items()
        ]
    return Verdict(reasons, values, [] if reasons else moves)


def _replace(holdings: Holdings, values: Mapping[str, int]) -> list[Move]:
    """All passes through unallocated excess, which ends as what is held less what is allocated."""
    changes = {FREE: values[BUFFER] - holdings.buffer, DEFICIT: holdings.deficit}
    for client, value in values.items():
        if client != BUFFER:
            changes[Slot(VALUE, client)] = value - holdings.value(client)
            changes[Slot(ASSUMED, client)] = -holdings.assumed(client)
    return [
        release(holdings),
        *(Move(slot, UNALLOCATED, -change) for slot, change in changes.items() if change < 0),
        *(Move(UNALLOCATED, slot, change) for slot, change in changes.items() if change > 0),
    ]
