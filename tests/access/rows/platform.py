from tests.access.table import ANYONE, NOBODY, SIGNED_IN, STAFF, api, page, socket

ROWS = [
    page("healthz", ANYONE),
    page("operations:readyz", ANYONE),
    page("operations:metrics", NOBODY),  # it takes a secret of its own
    page("operations:readiness", STAFF),
    api("schema", get=ANYONE, names_firms=True),  # in its examples
    page("api:docs", ANYONE),
    api("uploads", post=SIGNED_IN),
    socket("ws/live/", SIGNED_IN),
]
