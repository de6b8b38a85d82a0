"""Defaults in bonds and cash equities, and short ways through a sale."""

import uuid
from datetime import timedelta
from decimal import Decimal

from cases.services.declaring import Valuation
from sales.lotting import Pick
from sales.models import Sale
from sales.services import accepting, lifecycle, opening, quoting
from tests.support.cast import euros

BUND, OAT = "DE000TEST017", "FR000TEST028"
"""Invented, with check digits that hold."""


def default_in(cast, segment, trades, *, value, collateral=100_000):
    """`trades` are lines of reference, product, side and quantity."""
    group, _, bucket = segment.partition("/")
    rows = "".join(f"{line},{group},{bucket}\n" for line in trades)
    case = cast.staff.declare(
        cast.firms["Dogwood"],
        reason="It missed a margin call.",
        collateral=euros(collateral),
        portfolio=f"trade,product,side,quantity,group,bucket\n{rows}".encode(),
        valuations={segment: Valuation("EUR", euros(value), euros(50_000))},
    )
    return case.portfolios.get()


def bonds(cast):
    """10m of one bond at 100, and 5m of another at 98."""
    return default_in(cast, "BONDS/CORE", [f"B1,{BUND},Buy,10000000", f"B2,{OAT},Buy,5000000"], value=14_900_000)


def pick(contract, **figures):
    return Pick(contract, **{name: Decimal(v) if isinstance(v, str) else v for name, v in figures.items()})


def ask(cast, portfolio, *picks, members=("Alder", "Birch", "Cedar")):
    times = {"expires_at": cast.clock.now + timedelta(minutes=30), "accepts_at": cast.clock.now + timedelta(hours=1)}
    return opening.ask(actor=cast.officer, portfolio=portfolio, picks=picks, members=members, **times)


def quote(cast, person, sale, price, *, lot=1, quantity=None, key=None, at=None):
    lines = [{"lot": lot, "price": Decimal(price), "quantity": quantity}]
    stamp = at or cast.clock.now
    return quoting.place(actor=person, sale=sale, lines=lines, key=key or str(uuid.uuid4()), received_at=stamp)


def close(cast, sale):
    cast.clock.now = sale.expires_at + timedelta(minutes=1)
    lifecycle.advance_all()
    return Sale.objects.get(pk=sale.pk)


def accept(cast, sale, **choices):
    cast.staff.approve(accepting.propose(actor=cast.officer, sale=sale, **choices))
    return [(deal.counterparty, deal.quantity, deal.price, deal.amount) for deal in sale.deals.all()]
