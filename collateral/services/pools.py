"""Opening a pool, choosing its model, and the rates that reports are converted at."""

from decimal import Decimal

from django.db import transaction
from django.db.models import Q, QuerySet

from cases.models import Case
from collateral import accounts
from collateral.models import MODELS, Client, Election, ExchangeRate, Pool
from collateral.rules import day
from collateral.rules.pool import OUTSIDE_LSOC, WITHOUT_EXCESS
from collateral.services import calls, guards
from core import audit, live
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book
from core.rules.money import DECIMALS
from members import audience
from members.access import require_officer
from members.models import Firm, Person


def candidates(book: Book) -> QuerySet[Firm]:
    """A defaulter is among them: outside LSOC, its clients may be loaded only once they must be ported."""
    defaulters = Case.objects.filter(book=book, closed_at=None).values("defaulter")
    return Firm.objects.filter(Q(pk__in=audience.survivors(book)) | Q(pk__in=defaulters))


@transaction.atomic
def open_pool(*, actor: Person, book: Book, firm: Firm, model: str, notice: str, tolerance: int = 0) -> Pool:
    require_officer(actor)
    book = lock(book)
    _check_choice(model, tolerance)
    if not candidates(book).filter(pk=firm.pk).exists():
        raise Refused(f"{firm} is not a clearing member, or its default is closed.", field="firm")
    if Pool.objects.filter(book=book, firm=firm).exists():
        raise Conflict(f"{firm} has a pool already.", field="firm")
    pool = create(actor=actor, book=book, firm=firm, model=model, notice=notice, tolerance=tolerance)
    if not pool.is_lsoc:
        Client.objects.bulk_create(Client(pool=pool, key=each.key, name=each.name) for each in firm.clients.all())
    return pool


def create(*, actor: Person, book: Book, firm: Firm, model: str, notice: str, tolerance: int = 0) -> Pool:
    """The caller has checked the actor and holds the book's lock."""
    pool = Pool.objects.create(book=book, firm=firm, model=model, tolerance=tolerance)
    _record(pool, actor, "pool.opened", notice)
    return pool


@transaction.atomic
def elect(*, actor: Person, pool: Pool, model: str, tolerance: int, notice: str) -> None:
    """Record the member's notice of another model, or the clearing house's new tolerance."""
    require_officer(actor)
    pool = guards.lock_trading(pool)
    _check_choice(model, tolerance)
    if model == OUTSIDE_LSOC:
        raise Refused("An LSOC pool stays under LSOC.", field="model")
    if (model, tolerance) == (pool.model, pool.tolerance):
        raise Refused("This is the model and tolerance that the pool has.", field="model")
    if model != pool.model and pool.open_call():
        raise Conflict("A call is open. The model can change once it is met.", field="model")
    pool.model, pool.tolerance = model, tolerance
    pool.save(update_fields=["model", "tolerance"])
    held = accounts.holdings(pool)
    if model == WITHOUT_EXCESS:
        held = accounts.post(pool, held, day.confirm_assumed(held), memo="Change of model")
    _record(pool, actor, "model.elected", notice)
    guards.tell(pool, "Your pool's terms have changed", f"Its model is {MODELS[model]}. Sign in to see its tolerance.")
    calls.watch(pool, held)


@transaction.atomic
def set_rate(*, actor: Person, book: Book, currency: str, rate: Decimal) -> None:
    require_officer(actor)
    book = lock(book)
    if currency not in DECIMALS or currency == book.currency:
        raise Refused(f"Choose a known currency other than {book.currency}, the clearing currency.", field="currency")
    if rate <= 0:
        raise Refused("A rate is above zero.", field="rate")
    ExchangeRate.objects.create(book=book, currency=currency, rate=f"{rate:f}")
    audit.record(book.chain, actor, "rate.set", currency=currency, rate=f"{rate:f}")
    live.changed(live.STAFF)


def _check_choice(model: str, tolerance: int) -> None:
    if model not in MODELS:
        raise Refused(f"Choose one of {', '.join(MODELS)}.", field="model")
    if tolerance < 0:
        raise Refused("A tolerance cannot be negative.", field="tolerance")


def _record(pool: Pool, actor: Person, action: str, notice: str) -> None:
    Election.objects.create(pool=pool, model=pool.model, tolerance=pool.tolerance, notice=notice, by=actor)
    guards.log(pool, actor, action, member=pool.firm.key, model=pool.model, tolerance=pool.tolerance, notice=notice)
