"""This app's kinds of `closeout calc`."""

from recovery.rules.documents import calculate_tear_up, calculate_trade_split

CALCULATIONS = {"tear-up": calculate_tear_up, "trade-split": calculate_trade_split}
