"""This app's acts that need a second person."""

from recovery.services import USE

ACTS = [USE]
