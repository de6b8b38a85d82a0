from tests.access.table import (
    BIDDER,
    FIRM,
    FIRMS,
    INVITED,
    MANAGERS,
    OFFICER,
    RIVAL,
    SIGNED_IN,
    STAFF,
    api,
    button,
    form,
    page,
    socket,
)

# The chair has seen the committee's papers, but is only a viewer at the firm in any case.
BIDDERS = BIDDER | RIVAL
RUNNING = ("create", "edit", "save_template", "amend", "extend", "reopen", "remind", "cancel", "accept", "take_up")
ROWS = [
    page("auctions:list", SIGNED_IN),
    form("auctions:arrangements", STAFF | FIRMS, post=MANAGERS),
    page("auctions:board", STAFF),
    *(
        page("auctions:auction", STAFF | INVITED, auction=which)
        for which in ("auction", "second_auction", "past_auction")
    ),
    page("auctions:terms", STAFF | INVITED, number=1),
    page("auctions:terms_pdf", STAFF | INVITED, number=1),
    page("auctions:unit", STAFF | INVITED),
    page("auctions:portfolio", STAFF | INVITED, extension="csv"),
    page("auctions:portfolio", STAFF | FIRM, extension="csv", auction="past_auction"),
    page("auctions:confirmation", FIRM, auction="past_auction"),
    *(form(f"auctions:{name}", OFFICER) for name in (*RUNNING, "claim", "reject", "waive_spread")),
    button("auctions:publish", OFFICER),
    page("auctions:quality", STAFF, auction="past_auction"),
    page("auctions:participant", STAFF),
    page("auctions:preview", STAFF),
    form("auctions:decide", OFFICER, verb="release"),
    button("auctions:place", BIDDERS),
    form("auctions:review", BIDDERS),
    form("auctions:ladder", BIDDERS),
    page("auctions:receipt", FIRM),
    form("auctions:revoke", BIDDER),
    button("auctions:confirm", BIDDER, auction="second_auction"),
    button("auctions:discard", BIDDER, auction="second_auction"),
    form("auctions:certify", BIDDERS),
    form("auctions:offer_take_up", BIDDERS),
    socket("ws/auctions/<uuid:auction_id>/", STAFF | INVITED),
    api("auctions", get=SIGNED_IN),
    *(api("auction", get=STAFF | INVITED, auction=which) for which in ("auction", "past_auction")),
    api("bids", get=STAFF | INVITED, post=BIDDERS),
]
