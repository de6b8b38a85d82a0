"""A default in listed futures and options, and one call that uses a tool."""

from django.core.files.uploadedfile import SimpleUploadedFile

from cases import claim
from cases.services.declaring import Valuation
from core import uploads
from members.models import Group
from recovery import services
from tests.support.cast import euros, millions

POSITIONS = b"""member,account,contract,quantity,settlement,market,multiplier,margined_to
Alder,own,Index future,-10,15820.50,15790.00,25,15900.00
Alder,client,Index future,-5,,,,
Birch,,Index future,-10,,,,
Cedar,house,Index future,14,,,,
"""
OPTIONS = b"Birch,,Index put,4,,12.1250,100,\n"


def listed_default(cast):
    """Dogwood is long 11 futures, and short 4 puts last worth 1,000 each."""
    group = Group.objects.filter(kind=Group.Kind.EQUITY).first().code
    trades = f"trade,group,product,side,quantity\nF1,{group},Index future,Buy,13\nF2,{group},Index future,Sell,2\n"
    case = cast.staff.declare(
        cast.firms["Dogwood"],
        reason="It missed a margin call.",
        collateral=millions(1),
        portfolio=f"{trades}P1,{group},Index put,Sell,4\n".encode(),
        valuations={group: Valuation("EUR", euros(-4000), euros(300_000))},
    )
    return case.portfolios.get()


def propose(cast, portfolio, tool, data, margins=None, **more):
    def kept(content):
        return content and uploads.keep(actor=cast.officer, file=SimpleUploadedFile("file.csv", content))

    files = {"upload": kept(data), "margins": kept(margins)}
    return services.propose(actor=cast.officer, portfolio=portfolio, tool=tool, reason="No bids.", **files, **more)


def use(cast, portfolio, tool, data, margins=None, **more):
    cast.staff.approve(propose(cast, portfolio, tool, data, margins, **more))
    return portfolio.measures.get()


def loss(case):
    return sum(claim.by_segment(claim.items(case)).values())
