"""States in which the API has something to answer. Each yields, as it goes, the people whose turn it is."""

from tests.collateral.support import Fcm
from tests.dmc.support import World
from tests.recovery import support as recovery
from tests.sales import support as sales
from tests.support.cast import millions
from tests.waterfall import support as waterfall


def briefly(cast):
    cast.bid(cast.birch, millions(-135))
    yield cast.alder, cast.officer


def auction(cast):
    draft = cast.draft()
    yield (cast.officer,)
    cast.auction = cast.staff.publish(draft)
    yield from briefly(cast)
    cast.close()
    yield (cast.officer,)
    cast.staff.accept(cast.auction)
    yield cast.officer, cast.birch


def allocation(cast):
    waterfall.pay(cast, waterfall.deep_default(cast), "Birch", "assessment", millions(1))
    yield cast.officer, cast.birch


def clients(cast):
    fcm = Fcm(cast).funded()
    yield cast.officer, fcm.manager
    fcm.offer()
    yield cast.officer, fcm.receiver


def committee(cast):
    world = World(cast)
    world.sitting("Alder", "Birch")
    assert world.meeting
    yield cast.officer, world.who("alder_member")
    world.open("alder_member", "alder_member", "birch_member")
    world.move("birch_member")
    yield cast.officer, world.who("alder_member")


def listed(cast):
    portfolio = recovery.listed_default(cast)
    yield (cast.officer,)
    recovery.use(cast, portfolio, "tear-up", recovery.POSITIONS + recovery.OPTIONS)
    yield cast.officer, cast.alder


def sale(cast):
    asked = sales.ask(cast, sales.bonds(cast), sales.pick(sales.BUND, settlement="100"))
    yield (cast.alder,)
    sales.quote(cast, cast.alder, asked, "99")
    sales.close(cast, asked)
    yield (cast.officer,)


ALL = [auction, allocation, clients, committee, listed, sale]
