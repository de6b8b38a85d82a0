from auctions.services import accepting, lifecycle, reminding
from core.sweeps import sweep


@sweep(every=1)
def advance_auctions() -> None:
    lifecycle.advance_all()
    accepting.accept_due()


@sweep(every=5)
def remind_bidders() -> None:
    reminding.remind_due()
