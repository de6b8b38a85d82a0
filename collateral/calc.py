"""This app's kinds of `closeout calc`."""

from collateral.rules.documents import calculate_day, calculate_default

CALCULATIONS = {"lsoc-day": calculate_day, "lsoc-default": calculate_default}
