"""This app's acts that need a second person."""

from collateral.services.period import TERMINATE

ACTS = [TERMINATE]
