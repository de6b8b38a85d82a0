"""This app's acts that need a second person."""

from auctions.services.accepting import ACCEPT
from auctions.services.aftermath import CLAIM, TAKE_UP
from auctions.services.amending import AMEND
from auctions.services.publishing import PUBLISH

ACTS = [PUBLISH, AMEND, ACCEPT, TAKE_UP, CLAIM]
