"""Where a defaulter's clients meet the waterfall: their losses follow the LSOC order, and only the rest goes on."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from cases import claim
from cases.models import Case
from collateral import accounts
from collateral.models import Pool, Porting, Settlement, Transfer
from collateral.rules.default import HOUSE, Account, Default, Outcome, remaining_by_segment, settle
from collateral.rules.documents import read_default, write_default, write_outcome
from collateral.rules.pool import ASSUMED, BEYOND, FREE, VALUE, Move, Slot
from core import audit, ledger
from core.ledger import OUTSIDE, Place
from core.rules.chain import digest
from members import funds


@dataclass(frozen=True)
class Step:
    key: str
    label: str
    available: int
    used: int


@dataclass(frozen=True)
class ClientOrder:
    """`loss`, less what the `steps` used, is the sum of `losses`. Amounts are in the clearing currency."""

    case: Case
    pool: Pool
    outcome: Outcome
    by_account: dict[str, dict[str, int]]
    final: Settlement | None

    @cached_property
    def losses(self) -> dict[str, int]:
        """What enters the waterfall, by segment. None is negative: gains are already netted or returned."""
        return remaining_by_segment(self.outcome, self.by_account)

    @property
    def loss(self) -> int:
        """Of the accounts that lost, each net over its own segments."""
        default = self.outcome.default
        return max(default.house_loss, 0) + sum(max(each.loss, 0) for each in default.clients.values())

    @property
    def collateral_left(self) -> int:
        """Of the house collateral, with any house gain that was not needed."""
        return self.outcome.house_left

    @property
    def collateral_used(self) -> int:
        """Of the house collateral itself: a house gain is spent first."""
        return max(self.outcome.default.house_collateral - self.collateral_left, 0)

    @property
    def contribution_used(self) -> int:
        return self.outcome.contribution_used

    @property
    def contribution_left(self) -> int:
        return self.outcome.default.contribution - self.contribution_used

    @property
    def buffer_left(self) -> int:
        """It goes back to the estate."""
        return self.outcome.buffer_left

    @cached_property
    def steps(self) -> list[Step]:
        outcome, default = self.outcome, self.outcome.default
        own = sum(each.value + each.assumed for each in default.clients.values() if each.ported is None)
        house = outcome.house.own_collateral + outcome.of_clients("house_collateral")
        return [
            Step("client_collateral", "Each client's own collateral", own, outcome.of_clients("own_collateral")),
            Step("buffer", "The FCM's buffer", default.buffer, outcome.of_clients("buffer")),
            Step("house_collateral", "The defaulter's house collateral and gains", house + outcome.house_left, house),
            Step("house_contribution", "The defaulter's contribution", default.contribution, self.contribution_used),
        ]

    @cached_property
    def input(self) -> dict[str, Any]:
        return write_default(self.outcome.default)

    @cached_property
    def output(self) -> dict[str, Any]:
        return write_outcome(self.outcome)

    @property
    def obstacles(self) -> list[str]:
        return obstacles(self.case)

    def book(self, loss: Place) -> None:
        """Part of making the allocation final, under the book's lock. It books only what is in the pool."""
        if self.final and self.final.input == self.input:
            return
        memo = f"Loss allocation of {self.case.reference}"
        if self.final:  # a correction: the pool is already empty
            change = _from_pool(self.outcome) - _from_pool(settle(read_default(self.final.input)))
            ledger.post(self.case.book, [(OUTSIDE, loss, change)], memo=memo)
        else:
            self._empty_pool(loss, memo)
        Settlement.objects.create(case=self.case, input=self.input, output=self.output)
        audit.record(self.case.chain, None, "clients.settled", sha256=digest([self.input, self.output]))

    def _empty_pool(self, loss: Place, memo: str) -> None:
        pool = Pool.objects.select_related("book", "firm").get(pk=self.pool.pk)
        held = accounts.holdings(pool)
        used = [Move(FREE, BEYOND, self.outcome.of_clients("buffer"))]
        for client, cover in self.outcome.clients.items():
            of_value = min(cover.own_collateral, held.value(client))
            used.append(Move(Slot(VALUE, client), BEYOND, of_value))
            used.append(Move(Slot(ASSUMED, client), BEYOND, cover.own_collateral - of_value))
        held = accounts.post(pool, held, used, memo=memo, beyond=loss)
        rest = [Move(slot, BEYOND, amount) for slot, amount in held.balances.items()]
        accounts.post(pool, held, rest, memo=f"Returned at the close of {self.case.reference}")


def _from_pool(outcome: Outcome) -> int:
    return outcome.of_clients("own_collateral") + outcome.of_clients("buffer")


def pool_of(case: Case) -> Pool | None:
    """The defaulter's pool, unless it is empty of both clients and collateral."""
    pool = Pool.objects.filter(book=case.book_id, firm=case.defaulter_id).select_related("book", "firm").first()
    return pool if pool and (pool.held or hasattr(pool, "porting") or pool.clients.exists()) else None


def obstacles(case: Case) -> list[str]:
    """Why the allocation cannot be final yet. Cheap enough for any page."""
    porting = Porting.objects.filter(case=case).first()
    if porting is None:
        return ["The defaulter has clients, and their porting period is not announced."] if pool_of(case) else []
    return [] if porting.ended_at else ["The clients' porting period is still open."]


def for_waterfall(case: Case) -> ClientOrder | None:
    """None for a defaulter without clients. Once final, it keeps the balances that it was made final with."""
    if not (pool := pool_of(case)):
        return None
    by_account = claim.by_account(case)
    lost = {account: sum(by_segment.values()) for account, by_segment in by_account.items()}
    given = resources(case, pool)
    clients = {key: replace(each, loss=lost.get(key, 0)) for key, each in given.clients.items()}
    outcome = settle(replace(given, house_loss=lost.get(HOUSE, 0), clients=clients))
    return ClientOrder(case, pool, outcome, by_account, case.client_settlements.order_by("id").last())


def resources(case: Case, pool: Pool) -> Default:
    """What stands against the losses, with each client's collateral as it was before any was ported."""
    if final := case.client_settlements.order_by("id").last():
        return read_default(final.input)
    held = accounts.holdings(pool)
    ported = Transfer.objects.filter(porting__case=case, state=Transfer.State.PORTED)
    moved = dict(ported.values_list("client__key", "collateral"))
    return Default(
        currency=case.currency,
        buffer=held.buffer,
        unallocated=held.unallocated,
        contribution=sum(funds.contributions(case.book, key=case.defaulter.key).values()),
        house_collateral=case.collateral,
        house_loss=0,
        clients={
            key: Account(held.value(key) + moved.get(key, 0), held.assumed(key), ported=moved.get(key))
            for key in pool.clients.values_list("key", flat=True)
        },
    )
