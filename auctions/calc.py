"""This app's kinds of `closeout calc`."""

from auctions.rules.documents import read_auction, read_obligations, write_obligations, write_result
from auctions.rules.formats import decide
from auctions.rules.obligations import obligations

CALCULATIONS = {
    "auction": lambda document: write_result(decide(read_auction(document))),
    "obligations": lambda document: write_obligations(obligations(*read_obligations(document))),
}
