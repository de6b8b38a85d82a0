"""This app's acts that need a second person."""

from sales.services.accepting import ACCEPT

ACTS = [ACCEPT]
