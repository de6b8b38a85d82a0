from auctions.models.auction import DECIDED, READ_BY_A_BID, SEALED, UNFINISHED, Auction, State, Template, Terms, Unit
from auctions.models.bids import Bid, DraftBid, PendingBid, RefusedBid, SpreadWaiver, Voiding
from auctions.models.participation import Arrangement, Participant
from auctions.models.results import Look, Reopening, Result, TakeUp

__all__ = [
    "DECIDED",
    "READ_BY_A_BID",
    "SEALED",
    "UNFINISHED",
    "Arrangement",
    "Auction",
    "Bid",
    "DraftBid",
    "Look",
    "Participant",
    "PendingBid",
    "RefusedBid",
    "Reopening",
    "Result",
    "SpreadWaiver",
    "State",
    "TakeUp",
    "Template",
    "Terms",
    "Unit",
    "Voiding",
]
