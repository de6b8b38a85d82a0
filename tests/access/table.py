"""The words in which `rows/` says who gets through each route. Whoever a row does not name must be refused.

A route's parameters are filled from `World.ids` by name: `case_id` from `case`, and an API's `cases/<id>` from `case`
too. A row chooses another with a keyword, such as `case="past_case"`; a value that is no key there stands for itself.
"""

from dataclasses import dataclass, field

ADMINISTRATOR, OFFICER, APPROVER, AUDITOR = {"administrator"}, {"officer"}, {"approver"}, {"auditor"}
# Alder's people. Whatever a row's address names is Alder's. Its chair is a viewer who sits on a committee.
MANAGER, BIDDER, VIEWER, CHAIR = {"manager"}, {"bidder"}, {"viewer"}, {"chair"}
# Each with all three roles: at Birch, which is asked to the same auctions; and at a client of Alder's, which is not.
RIVAL, CLIENT = {"rival"}, {"client"}
# A committee's outside expert has a login, but no firm and no role. A stranger has no login.
OUTSIDER, STRANGER = {"outsider"}, {"stranger"}

NOBODY = set()
KEEPERS = ADMINISTRATOR | OFFICER
STAFF = KEEPERS | APPROVER | AUDITOR
FIRM = MANAGER | BIDDER | VIEWER | CHAIR
# The chair has seen the committee's papers on the live case, and so is kept from the firm's own bids in it.
DESK = FIRM - CHAIR
INVITED = FIRM | RIVAL
MANAGERS = MANAGER | RIVAL | CLIENT
FIRMS = INVITED | CLIENT
SIGNED_IN = STAFF | FIRMS | OUTSIDER
ANYONE = SIGNED_IN | STRANGER


@dataclass
class Row:
    route: str
    allowed: dict[str, set[str]]
    """By method."""
    query: str = ""
    body: dict | None = None
    """Needed where a form is checked before the role is. Else a page is sent nothing, and the API its example."""
    names_firms: bool = False
    """It rightly shows one firm the name of another."""
    parameters: dict[str, object] = field(default_factory=dict)


def _row(route, allowed, *, query="", body=None, names_firms=False, **parameters):
    allowed = {method: who for method, who in allowed.items() if who is not None}
    return Row(route, allowed, query, body, names_firms, parameters)


def page(route, who, **more):
    """A page or a download."""
    return _row(route, {"get": who}, **more)


def form(route, who, *, post=None, **more):
    """A page that is also sent: by the same people, or by `post`."""
    return _row(route, {"get": who, "post": who if post is None else post}, **more)


def button(route, who, **more):
    return _row(route, {"post": who}, **more)


def api(name, *, get=None, post=None, put=None, patch=None, delete=None, **more):
    return _row(f"api:{name}", {"get": get, "post": post, "put": put, "patch": patch, "delete": delete}, **more)


def socket(pattern, who, **more):
    return _row(pattern, {"listen": who}, **more)
