"""This app's acts that need a second person."""

from auctions.services.accepting import ACCEPT
from auctions.services.publishing import PUBLISH

ACTS = [PUBLISH, ACCEPT]
