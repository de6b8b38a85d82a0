from tests.access.table import DESK, FIRM, SIGNED_IN, STAFF, api, form, page

ROWS = [
    page("evidence:bundle", STAFF, case="past_case"),
    *(page(f"evidence:{name}", DESK) for name in ("receipt", "check")),
    *(page(f"evidence:{name}", FIRM, bid="past_bid") for name in ("receipt", "check")),
    form("evidence:verify", SIGNED_IN),
    api("signed_receipt", get=DESK),
    api("evidence", get=STAFF, case="past_case"),
]
