"""This app's acts that need a second person."""

from cases.services.declaring import DECLARE

ACTS = [DECLARE]
