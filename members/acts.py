"""This app's acts that need a second person."""

from members.services.invitations import INVITE
from members.services.people import GRANT_STAFF
from members.services.rulebook import CHANGE_RULEBOOK

ACTS = [GRANT_STAFF, INVITE, CHANGE_RULEBOOK]
