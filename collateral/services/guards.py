"""Who may act on a pool, and when. Every change takes the book's lock, as declaring a default does."""

from collateral.models import Pool, Porting
from core import audit, live, notices
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.locks import lock
from core.rules.money import plain
from members import audience
from members.models import Person, Role


def require_manager(actor: Person, pool: Pool) -> None:
    """For what only the pool's own member decides."""
    if actor.firm_id != pool.firm_id and not actor.is_staff:
        raise NotFound
    if not actor.has(Role.MANAGER):
        raise Forbidden(f"Only a manager of {pool.firm} can do this.")


def require_positive(amount: int) -> None:
    if amount <= 0:
        raise Refused("Give an amount above zero.", field="amount")


def lock_pool(pool: Pool) -> Pool:
    lock(pool.book)
    return Pool.objects.select_related("book", "firm").get(pk=pool.pk)


def lock_unfrozen(pool: Pool) -> Pool:
    """Staff can bring a defaulter's figures up to date until they announce the porting period."""
    pool = lock_pool(pool)
    if Porting.objects.filter(pool=pool).exists() or ((case := pool.case) and case.closed_at):
        raise Conflict("The member is in default and its pool is frozen: clients are ported or closed out as they are.")
    return pool


def lock_trading(pool: Pool) -> Pool:
    """Collateral leaves the pool, or changes owner within it, only before a default."""
    pool = lock_pool(pool)
    if pool.case:
        raise Conflict(f"{pool.firm} is in default, so its pool's collateral stays where it is.")
    return require_lsoc(pool)


def require_lsoc(pool: Pool) -> Pool:
    if not pool.is_lsoc:
        raise Conflict("These clients are outside LSOC. Their collateral is given in the file of clients.")
    return pool


def log(pool: Pool, actor: Person | None, action: str, *, amount: int | None = None, **detail: object) -> None:
    """Audit a change, and prompt the pages that show the pool."""
    if amount is not None:
        detail["amount"] = plain(amount, pool.currency)
    audit.record(pool.chain, actor, action, **detail)
    live.changed(live.STAFF, live.firm_topic(pool.firm_id))


def tell(pool: Pool, subject: str, body: str, *, link: str = "") -> None:
    people = audience.people_of(pool.book, [pool.firm_id])
    notices.send(people, book=pool.book, subject=subject, body=body, link=link or pool.address)
