"""Offering clients to other members. One is ported the moment that it has every consent that it needs."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Max, QuerySet

from cases.services import looking
from collateral import accounts
from collateral.models import PENDING, Client, Pool, Porting, Transfer
from collateral.rules.pool import OUTSIDE_LSOC
from collateral.services import closing_out, moving, period
from core import clock, live
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.rules.money import Amount, plain
from members import audience
from members.access import require_officer
from members.models import Firm, Person, Role

State = Transfer.State


@transaction.atomic
def offer(*, actor: Person, porting: Porting, client: Client, receiver: Firm, request: str) -> Transfer:
    """Record a client's request, and put it to the member that it names."""
    require_officer(actor)
    porting = period.lock_open(porting)
    client = _remaining(porting, client)
    if other := client.transfers.filter(state__in=PENDING).first():
        raise Conflict(f"{client.name} is on offer to {other.receiver}. Withdraw that offer first.")
    return _offer(actor, porting, {client: receiver}, request)[0]


@transaction.atomic
def offer_to_backups(*, actor: Person, porting: Porting, request: str) -> list[Transfer]:
    """Offer each client that has had no offer to its back-up member, if that one can take it."""
    require_officer(actor)
    porting = period.lock_open(porting)
    if not (wanted := {client: client.backup for client in unoffered(porting) if client.backup}):
        raise Conflict("No client is left that has a back-up member able to take it, and has had no offer.")
    return _offer(actor, porting, wanted, request)


def receivers(porting: Porting) -> QuerySet[Firm]:
    """The survivors whose own pool, if they have one, is on the same side of LSOC."""
    pools, outside = Pool.objects.filter(book=porting.case.book), {"model": OUTSIDE_LSOC}
    unlike = pools.filter(**outside) if porting.pool.is_lsoc else pools.exclude(**outside)
    return audience.survivors(porting.case.book).exclude(pk__in=unlike.values("firm"))


def unoffered(porting: Porting) -> QuerySet[Client]:
    fresh = porting.pool.clients.filter(state=Client.State.ACTIVE, transfers=None)
    return fresh.filter(backup__in=receivers(porting)).select_related("backup")


def _remaining(porting: Porting, client: Client) -> Client:
    client = porting.pool.clients.get(pk=client.pk)
    if client.state != Client.State.ACTIVE:
        raise Conflict(f"{client.name} is already {client.get_state_display().lower()}.")
    return client


def _require_able(porting: Porting, firms: set[Firm]) -> None:
    if unable := firms - set(receivers(porting)):
        raise Conflict(
            f"{min(firm.name for firm in unable)} cannot take these clients. A receiver is a clearing member that is "
            f"not in default, and whose own clients are {'under' if porting.pool.is_lsoc else 'outside'} LSOC.",
            field="receiver",
        )


def _offer(actor: Person, porting: Porting, wanted: dict[Client, Firm], request: str) -> list[Transfer]:
    _require_able(porting, set(wanted.values()))
    held = accounts.holdings(porting.pool)
    earlier = dict(porting.transfers.values_list("client").annotate(Max("number")))
    made = Transfer.objects.bulk_create(
        Transfer(
            porting=porting,
            client=client,
            number=earlier.get(client.pk, 0) + 1,
            receiver=receiver,
            collateral=held.cover(client.key),
            request=request,
        )
        for client, receiver in wanted.items()
    )
    period.log(porting, actor, "clients.offered", to=_named(made), request=request)
    body = "A manager of your firm can accept or decline, until the porting period ends."
    closing_out.tell(porting, {each.receiver_id for each in made}, "Clients are offered to your firm", body)
    return made


@transaction.atomic
def answer(*, actor: Person, transfers: Sequence[Transfer], accept: bool, note: str = "") -> None:
    """The receiver's answer to the offers as they were read. An officer may record one that came by other means."""
    if actor.is_staff:
        require_officer(actor)
        if not note.strip():
            raise Refused("Say who at the member answered, and how.", field="note")
    elif any(each.receiver_id != actor.firm_id for each in transfers):
        raise NotFound
    elif not actor.has(Role.MANAGER):
        raise Forbidden("Only a manager of your firm can accept or decline clients.")
    porting, current = _lock(transfers, (State.OFFERED,) if accept else PENDING)
    if accept:
        _require_able(porting, {each.receiver for each in current})
    _set(current, state=State.ACCEPTED if accept else State.DECLINED, answered_at=clock.now())
    verb = "accepted" if accept else "declined"
    period.log(porting, actor, f"clients.{verb}", by=_named(current), note=note)
    closing_out.tell_staff(porting, f"A member has {verb} clients", "The porting board shows the next step.")
    _port_ready(actor, porting, current)


@transaction.atomic
def approve(*, actor: Person, transfers: Sequence[Transfer], reference: str) -> None:
    """Record the trustee's approval of these offers as they stand."""
    require_officer(actor)
    porting, current = _lock(transfers, PENDING)
    _approve(actor, porting, current, reference)


@transaction.atomic
def direct(
    *, actor: Person, porting: Porting, client: Client, receiver: Firm, collateral: int, reference: str
) -> Transfer:
    """Record the trustee's decision on one client: the receiver, and how much collateral may move.

    On other terms than those offered it is a new offer, so a member is never bound to what it did not accept.
    """
    require_officer(actor)
    porting = period.lock_open(porting)
    client = _remaining(porting, client)
    if not 0 <= collateral <= (cover := accounts.holdings(porting.pool).cover(client.key)):
        most = Amount(cover, porting.pool.currency)
        raise Refused(f"Give an amount from zero to the client's own {most}.", field="collateral")
    transfer = client.transfers.filter(state__in=PENDING).select_related("client", "receiver").first()
    if transfer is None or (transfer.receiver, transfer.collateral) != (receiver, collateral):
        request = transfer.request if transfer and transfer.receiver == receiver else "Chosen by the trustee"
        if transfer:
            _withdraw(actor, porting, transfer, "The trustee set other terms.")
        [transfer] = _offer(actor, porting, {client: receiver}, request)
        _set([transfer], collateral=collateral)
    _approve(actor, porting, [transfer], reference)
    return transfer


def _approve(actor: Person, porting: Porting, transfers: list[Transfer], reference: str) -> None:
    if not porting.insolvency:
        raise Conflict("This is no insolvency, so there is no trustee to approve.")
    if not reference.strip():
        raise Refused("Give the reference of the trustee's approval.", field="reference")
    _require_able(porting, {each.receiver for each in transfers})
    _set(transfers, approval=reference)
    allowed = {each.client.key: plain(each.collateral, porting.pool.currency) for each in transfers}
    period.log(porting, actor, "trustee.approved", to=_named(transfers), collateral=allowed, reference=reference)
    _port_ready(actor, porting, transfers)


@transaction.atomic
def withdraw(*, actor: Person, transfer: Transfer, reason: str) -> None:
    require_officer(actor)
    porting, [transfer] = _lock([transfer], PENDING)
    _withdraw(actor, porting, transfer, reason)


def _withdraw(actor: Person, porting: Porting, transfer: Transfer, reason: str) -> None:
    _set([transfer], state=State.WITHDRAWN)
    period.log(porting, actor, "offer.withdrawn", to=_named([transfer]), reason=reason)
    closing_out.tell(porting, [transfer.receiver_id], "An offer is withdrawn", "Sign in to see which.")


def record_look(*, actor: Person, porting: Porting, client: Client) -> None:
    """A client's trades may yet go to auction. The caller has checked that the actor may see them."""
    looking.record_once(actor, porting.case, "client_trades.seen", client=client.key)


def _lock(transfers: Sequence[Transfer], states: Sequence[str]) -> tuple[Porting, list[Transfer]]:
    if len({each.porting_id for each in transfers}) != 1:
        raise Refused("Choose one or more offers of the same case.")
    porting = period.lock_open(transfers[0].porting)
    found = porting.transfers.filter(pk__in=[each.pk for each in transfers]).select_related("client", "receiver")
    for each in found:
        if each.state not in states:
            raise Conflict(f"The offer of {each.client.name} is already {each.state}.")
    return porting, list(found)


def _set(transfers: Sequence[Transfer], **values: object) -> None:
    Transfer.objects.filter(pk__in=[each.pk for each in transfers]).update(**values)
    for each in transfers:
        vars(each).update(values)
    live.changed(*{live.firm_topic(each.receiver_id) for each in transfers})


def _port_ready(actor: Person, porting: Porting, transfers: Sequence[Transfer]) -> None:
    ready = [each for each in transfers if each.state == State.ACCEPTED and (each.approval or not porting.insolvency)]
    if not ready:
        return
    moving.move(actor, porting, ready)
    _set(ready, state=State.PORTED, ported_at=clock.now())
    moved = {each.client.key: plain(each.collateral, porting.pool.currency) for each in ready}
    period.log(porting, actor, "clients.ported", to=_named(ready), collateral=moved)
    body = "Their positions and collateral are now in your firm's pool."
    closing_out.tell(porting, {each.receiver_id for each in ready}, "Clients are ported to your firm", body)
    if not porting.pool.clients.filter(state=Client.State.ACTIVE).exists():
        closing_out.end(porting, None, "Every client was ported.")


def _named(transfers: Sequence[Transfer]) -> dict[str, str]:
    return {each.client.key: each.receiver.key for each in transfers}
