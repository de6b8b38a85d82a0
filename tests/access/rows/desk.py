from tests.access.table import APPROVER, SIGNED_IN, STAFF, api, form, page

ROWS = [
    page("desk:home", SIGNED_IN),
    form("desk:notices", SIGNED_IN),
    *(page("desk:case", STAFF, case=which) for which in ("case", "past_case")),
    page("desk:proposals", STAFF),
    form("desk:proposal", STAFF, post=APPROVER, body={"approve": ""}),
    page("desk:audit", STAFF),
    *(api(name, get=STAFF) for name in ("proposals", "proposal", "audit")),
    *(api(name, post=APPROVER) for name in ("approve", "reject")),
    *(api(name, get=SIGNED_IN) for name in ("todos", "notices")),
    api("notices_read", post=SIGNED_IN),
]
