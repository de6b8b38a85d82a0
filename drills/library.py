"""Where scenarios come from: the ready files, or today's real figures."""

import json
from functools import cache
from importlib.resources import files

from django.db.models import Max

from core.errors import Refused
from core.models import Book
from core.rules.money import plain
from drills.rules import scenario
from members import audience, funds
from members.models import Activity

READY = ("swaps", "equity", "bonds", "porting", "two-defaults")


@cache
def ready(name: str) -> str:
    return files("drills").joinpath(f"scenarios/{name}.toml").read_text(encoding="utf-8")


@cache
def titles() -> dict[str, scenario.Scenario]:
    return {name: scenario.read(ready(name)) for name in READY}


def real_segments() -> dict[str, int]:
    """Each segment with activity, and the largest margin in it."""
    book = Book.real()
    rows = Activity.objects.filter(book=book, firm__in=audience.survivors(book), trades__gt=0, margin__gt=0)
    return dict(rows.values_list("segment").annotate(largest=Max("margin")).order_by("segment"))


def from_today(segment: str) -> str:
    """An invented defaulter as large as the segment's largest member. The fund itself is copied from the real book."""
    if segment not in (largest := real_segments()):
        raise Refused("Choose a segment in which members have traded.", field="segment")
    currency = Book.real().currency
    name, margin = json.dumps(segment, ensure_ascii=False), plain(largest[segment], currency)
    held = [amount for (_, where), amount in funds.contributions(Book.real()).items() if where == segment]
    contribution = plain(max(held, default=0), currency)
    return f"""title = {json.dumps(f"Today's figures: {segment}"[:200], ensure_ascii=False)}
about = "An invented member, as large as the largest in the segment, defaults on a copy of the real fund."
currency = "{currency}"
fund = {{ {name} = "0" }}

[[defaults]]
name = "Thornfield Brothers"
collateral = "{margin}"
portfolios = [{{ segment = {name}, margin = "{margin}", contribution = "{contribution}", fall = "1.3" }}]
"""
