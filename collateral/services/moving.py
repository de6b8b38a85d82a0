"""Porting itself: a client's positions and collateral reach the receiver's pool in one transaction."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from collateral import accounts
from collateral.models import Client, Pool, Porting, Position, Transfer
from collateral.rules.pool import ASSUMED, BEYOND, VALUE, Move, Slot
from collateral.services import calls, guards, pools
from collateral.services.saving import save_all
from core.ledger import Place
from members.models import Firm, Person


def move(actor: Person, porting: Porting, transfers: Sequence[Transfer]) -> None:
    """The caller holds the book's lock."""
    pool, reference = porting.pool, porting.case.reference
    held, moves = accounts.holdings(pool), []
    by_receiver: dict[Firm, list[Transfer]] = defaultdict(list)
    for transfer in transfers:
        key = transfer.client.key
        of_value = min(transfer.collateral, held.value(key))
        moves.append(Move(Slot(VALUE, key), BEYOND, of_value))
        moves.append(Move(Slot(ASSUMED, key), BEYOND, transfer.collateral - of_value))
        transfer.client.state = Client.State.PORTED
        by_receiver[transfer.receiver].append(transfer)
    accounts.post(pool, held, moves, memo=f"Ported in {reference}", beyond=Place("porting", part=reference))
    save_all([transfer.client for transfer in transfers], "state")
    for receiver, arriving in by_receiver.items():
        target = Pool.objects.filter(book=pool.book, firm=receiver).first() or pools.create(
            actor=actor, book=pool.book, firm=receiver, model=pool.model, notice=f"It accepted clients in {reference}."
        )
        _admit(actor, target, arriving, reference)


def _admit(actor: Person, pool: Pool, transfers: Sequence[Transfer], reference: str) -> None:
    taken = {key.casefold() for key in pool.clients.values_list("key", flat=True)}
    admitted, moves = {}, []
    for transfer in transfers:
        client = transfer.client
        # The same code at two members may be two clients, so their accounts are never merged.
        key, numbers = client.key, count(2)
        while key.casefold() in taken:
            key = f"{client.key[:190]} ({next(numbers)})"
        taken.add(key.casefold())
        admitted[client.pk] = Client(
            pool=pool, key=key, name=client.name, margin=client.margin, variation=client.variation
        )
        moves.append(Move(BEYOND, Slot(VALUE, key), transfer.collateral))
    Client.objects.bulk_create(admitted.values(), batch_size=2000)
    positions = list(Position.objects.filter(client__in=list(admitted)))
    for position in positions:  # the old rows stay, as the record of what was ported
        position.pk, position.client = None, admitted[position.client_id]
    Position.objects.bulk_create(positions, batch_size=2000)
    source = Place("porting", part=reference)
    held = accounts.post(pool, accounts.holdings(pool), moves, memo=f"Ported in {reference}", beyond=source)
    total = sum(transfer.collateral for transfer in transfers)
    guards.log(pool, actor, "clients.received", amount=total, clients=len(admitted), case=reference)
    calls.watch(pool, held)
