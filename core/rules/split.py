"""The one function that divides an amount or a quantity among parties."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from math import lcm
from typing import TypeVar

Key = TypeVar("Key", bound=str | tuple)


def split(total: int, shares: Mapping[Key, int | Fraction], *, last: Collection[Key] = ()) -> dict[Key, int]:
    """Divide `total` pro rata to `shares`, in whole units.

    Each party gets the floor of its exact share. What is left goes one unit each to the largest remainders,
    ties to the lower key, with the keys in `last` (the CCP, a house account) after all others.
    """
    scale = lcm(*{share.denominator for share in shares.values()})
    scaled = {key: share.numerator * (scale // share.denominator) for key, share in shares.items()}
    whole = sum(scaled.values())
    if total < 0 or min(scaled.values(), default=0) < 0:
        raise ValueError("Neither the total nor a share may be negative.")
    if total == 0:
        return dict.fromkeys(shares, 0)
    if whole == 0:
        raise ValueError("There is nobody to split among.")
    parts, queue = {}, []
    for key, share in scaled.items():
        parts[key], remainder = divmod(total * share, whole)
        if remainder:
            queue.append((-remainder, key in last, key))
    queue.sort()
    for _, _, key in queue[: total - sum(parts.values())]:
        parts[key] += 1
    return parts
