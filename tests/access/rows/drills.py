from tests.access.table import BIDDER, FIRM, OFFICER, RIVAL, SIGNED_IN, STAFF, button, form, page

ROWS = [
    page("drills:list", SIGNED_IN),
    form("drills:start", OFFICER),
    page("drills:scenario", OFFICER, name="swaps"),
    form("drills:practise", BIDDER | RIVAL),
    page("drills:drill", STAFF | FIRM),
    page("drills:scorecard", STAFF | FIRM),
    form("drills:end", OFFICER),
    form("drills:add_follow_up", OFFICER),
    button("drills:follow_up", OFFICER, number="follow_up"),
]
