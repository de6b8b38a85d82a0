"""Majorities (DMC Rules 3.2.3 and 3.3): at least half of those who take part."""

from collections import Counter
from collections.abc import Collection, Hashable
from typing import Literal, TypeVar

Who = TypeVar("Who", bound=Hashable)


def result(*, ayes: int, noes: int, participating: int) -> Literal["carried", "lost", "tied"]:
    """Someone who abstains, or does not vote, still takes part. The chair's casting vote settles a tie."""
    if ayes and ayes == noes:
        return "tied"
    return "carried" if ayes > noes and 2 * ayes >= participating else "lost"


def elected(ballots: Collection[Who], *, members: int) -> Who | None:
    """The winner, once no vote still to come could match them. There is no casting vote in an election."""
    ranking = Counter(ballots).most_common(2)
    if not ranking:
        return None
    (leader, votes), rival = ranking[0], ranking[1][1] if len(ranking) > 1 else 0
    return leader if 2 * votes >= members and votes > rival + members - len(ballots) else None
