from auctions.services import lifecycle
from core.sweeps import sweep


@sweep(every=1)
def advance_auctions() -> None:
    lifecycle.advance_all()
