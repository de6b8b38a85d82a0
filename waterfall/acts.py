"""This app's acts that need a second person."""

from waterfall.services import FINALISE

ACTS = [FINALISE]
