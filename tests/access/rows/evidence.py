from tests.access.table import FIRM, SIGNED_IN, STAFF, api, form, page

ROWS = [
    page("evidence:bundle", STAFF, case="past_case"),
    *(page(f"evidence:{name}", FIRM, bid=which) for name in ("receipt", "check") for which in ("bid", "past_bid")),
    form("evidence:verify", SIGNED_IN),
    api("signed_receipt", get=FIRM),
    api("evidence", get=STAFF, case="past_case"),
]
