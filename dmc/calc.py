"""This app's kind of `closeout calc`."""

from dmc.rules.documents import read_rotation, write_outcome
from dmc.rules.rotation import rotate

CALCULATIONS = {"dmc": lambda document: write_outcome(rotate(read_rotation(document)))}
