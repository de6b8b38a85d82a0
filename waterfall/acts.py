"""This app's acts that need a second person."""

from waterfall.services.adjusting import ADJUST
from waterfall.services.finalising import FINALISE

ACTS = [FINALISE, ADJUST]
