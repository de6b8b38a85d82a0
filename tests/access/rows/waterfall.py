from tests.access.table import FIRM, INVITED, OFFICER, SIGNED_IN, STAFF, api, button, form, page

PAST, SEGMENT = {"case": "past_case"}, "segment=IRS/EUR"
ADJUSTMENTS = ("allocation_corrections", "allocation_recoveries", "allocation_waivers", "dues_carry_over")
ROWS = [
    page("waterfall:allocation", STAFF),
    *(page(f"waterfall:{name}", STAFF, **PAST) for name in ("allocation", "member", "what_if", "payments")),
    page("waterfall:layer", STAFF, key="skin", **PAST),
    page("waterfall:segment", STAFF, query=SEGMENT, **PAST),
    button("waterfall:finalise", OFFICER),
    *(form(f"waterfall:{name}", OFFICER, **PAST) for name in ("correct", "recover", "reverse")),
    button("waterfall:carry", OFFICER, **PAST),
    form("waterfall:waive", OFFICER, kind="bar", query=SEGMENT, **PAST),
    form("waterfall:pay", OFFICER, kind="replenishment", **PAST),
    page("waterfall:charge", INVITED),
    *(page("waterfall:statement", STAFF | FIRM, extension=extension) for extension in ("pdf", "xlsx")),
    form("waterfall:bid_what_if", INVITED),
    *(page(f"waterfall:{name}", STAFF) for name in ("fund", "book_fund", "ledger", "stress_result")),
    form("waterfall:stress", STAFF),
    *(api(name, get=STAFF, **PAST) for name in ("allocation", "allocation_versions", "dues", "fund")),
    api("allocation_version", get=STAFF, number=1, **PAST),
    api("allocation_finalise", post=OFFICER),
    *(api(name, post=OFFICER, **PAST) for name in ADJUSTMENTS),
    api("allocation_what_if", post=STAFF, **PAST),
    api("payments", get=STAFF, post=OFFICER, **PAST),
    api("payment_reverse", post=OFFICER),
    api("statements", get=SIGNED_IN),
    api("statement_dues", get=INVITED),
    api("bid_what_if", post=INVITED),
    api("fund_stress", post=STAFF),
]
