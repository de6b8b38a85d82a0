"""This app's kinds of `closeout calc`."""

from waterfall.rules.allocation import allocate
from waterfall.rules.documents import read_waterfall, write_allocation

CALCULATIONS = {"waterfall": lambda document: write_allocation(allocate(read_waterfall(document)))}
