"""A quantity goes first to members, and then to each member's accounts."""

from collections import defaultdict
from collections.abc import Mapping

from core.rules.split import split

OWN = "own"
Place = tuple[str, str]
"""A member and one of its accounts."""


def share_out(total: int, keys: Mapping[Place, int]) -> dict[Place, int]:
    """Pro rata to `keys`, in whole units; sorted, and without zeros. The own account is the last to win a tie."""
    accounts: dict[str, dict[str, int]] = defaultdict(dict)
    for (member, account), key in keys.items():
        accounts[member][account] = key
    by_member = split(total, {member: sum(own.values()) for member, own in accounts.items()})
    return {
        (member, account): part
        for member in sorted(accounts)
        for account, part in sorted(split(by_member[member], accounts[member], last=(OWN,)).items())
        if part
    }
