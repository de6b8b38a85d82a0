"""This app's acts that need a second person."""

from members.services.people import GRANT_STAFF

ACTS = [GRANT_STAFF]
