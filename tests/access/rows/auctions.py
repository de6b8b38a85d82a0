from tests.access.table import (
    BIDDER,
    DESK,
    FIRM,
    INVITED,
    MANAGER,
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

BIDDERS = BIDDER | RIVAL
RUNNING = ("create", "edit", "amend", "extend", "reopen", "cancel", "take_up", "claim", "reject", "waive_spread")
ON_A_PARTICIPANT = ("release", "adjust", "appoint", "restore", "invite", "waive", "suspend", "reinstate")
ON_AN_AUCTION = ("create", "edit", "publish", "amend", "extend", "reopen", "cancel", "accept")
OFFICERS_OWN = (
    "remind_bidders",
    "reject_bid",
    "waive_spread",
    "record_take_up",
    "claim_residual_loss",
    "hedge_quality",
)
SECOND, PAST = {"auction": "second_auction"}, {"auction": "past_auction"}
ROWS = [
    page("auctions:list", SIGNED_IN),
    form("auctions:arrangements", SIGNED_IN),  # for anyone but a manager it has no form, and only shows
    page("auctions:board", STAFF),
    *(page("auctions:auction", STAFF | INVITED, **which) for which in ({}, SECOND, PAST)),
    page("auctions:terms", STAFF | INVITED, number=1),
    page("auctions:terms_pdf", STAFF | INVITED, number=1),
    page("auctions:unit", STAFF | INVITED),
    page("auctions:portfolio", STAFF | INVITED, extension="csv"),
    page("auctions:confirmation", FIRM, **PAST),
    *(form(f"auctions:{name}", OFFICER) for name in (*RUNNING, "quality")),
    *(button(f"auctions:{name}", OFFICER) for name in ("save_template", "publish", "remind", "accept")),
    page("auctions:participant", STAFF),
    page("auctions:preview", STAFF),
    form("auctions:decide", OFFICER, verb="release"),
    button("auctions:place", BIDDERS, body={"price": "-1.00", "key": "new"}),
    *(form(f"auctions:{name}", BIDDERS) for name in ("review", "ladder", "offer_take_up")),
    page("auctions:receipt", DESK),
    form("auctions:revoke", DESK, post=BIDDER),
    button("auctions:confirm", BIDDER, **SECOND),
    button("auctions:discard", BIDDER, **SECOND),
    button("auctions:certify", BIDDERS | MANAGER),
    socket("ws/auctions/<uuid:auction_id>/", STAFF | INVITED),
    api("auctions", get=SIGNED_IN),
    *(api("auction", get=STAFF | INVITED, **which) for which in ({}, PAST)),
    *(api(f"auction_{name}", get=STAFF | INVITED) for name in ("terms", "unit", "participants")),
    api("auction_wins", get=STAFF | INVITED, **PAST),
    api("bids", get=STAFF | INVITED, post=BIDDERS),
    api("pending_bids", get=STAFF | INVITED, **SECOND),
    *(api(name, post=BIDDER, **SECOND) for name in ("confirm_bid", "discard_bid")),
    api("revoke_bid", post=BIDDER),
    api("certify_deletion", post=BIDDERS | MANAGER),
    api("offer_take_up", post=BIDDERS),
    api("auction_arrangements", get=SIGNED_IN, post=MANAGERS),
    *(api(f"{name}_auction", post=OFFICER) for name in ON_AN_AUCTION),
    *(api(f"{name}_participant", post=OFFICER) for name in ON_A_PARTICIPANT),
    *(api(name, post=OFFICER) for name in OFFICERS_OWN),
]
