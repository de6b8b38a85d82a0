from tests.access.table import FIRM, OFFICER, SIGNED_IN, STAFF, api, form, page

ROWS = [
    page("recovery:choose", STAFF),
    form("recovery:upload", OFFICER, tool="tear-up"),
    form("recovery:preview", OFFICER, tool="mandatory-hedge", margins="upload"),
    page("recovery:measure", STAFF | FIRM),
    page("recovery:calculations", STAFF),
    page("recovery:notice", STAFF | FIRM),
    api("recovery_preview", post=OFFICER),
    api("new_recovery_measure", post=OFFICER),
    api("recovery_measures", get=SIGNED_IN),
    api("recovery_legs", get=STAFF | FIRM),
]
