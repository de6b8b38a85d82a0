from django.urls import path

from auctions.api import bidding, drafting, reading, running

AUCTION = "auctions/<uuid:id>/"
BID = f"{AUCTION}bids/<uuid:bid_id>/"
PENDING = f"{AUCTION}pending/<uuid:pending_id>/"
urlpatterns = [
    path("auctions/", reading.AuctionList.as_view(), name="auctions"),
    path(AUCTION, reading.AuctionDetail.as_view(), name="auction"),
    path(f"{AUCTION}bids/", bidding.Bids.as_view(), name="bids"),
    path(f"{AUCTION}terms/", reading.TermsList.as_view(), name="auction_terms"),
    path(f"{AUCTION}unit/", reading.Unit.as_view(), name="auction_unit"),
    path(f"{AUCTION}participants/", reading.Participants.as_view(), name="auction_participants"),
    path(f"{AUCTION}wins/", reading.Wins.as_view(), name="auction_wins"),
    path(f"{AUCTION}pending/", bidding.PendingBids.as_view(), name="pending_bids"),
    # `config.gateway` knows a bid by the ending `/bids/`.
    path(f"{PENDING}bids/", bidding.Confirm.as_view(), name="confirm_bid"),
    path(f"{PENDING}discard/", bidding.Discard.as_view(), name="discard_bid"),
    path(f"{BID}revoke/", bidding.Revoke.as_view(), name="revoke_bid"),
    path(f"{AUCTION}certify/", bidding.Certify.as_view(), name="certify_deletion"),
    path(f"{AUCTION}offer-take-up/", bidding.OfferTakeUp.as_view(), name="offer_take_up"),
    path("auction-arrangements/", bidding.Arrangements.as_view(), name="auction_arrangements"),
    path("portfolios/<uuid:id>/auctions/", drafting.Create.as_view(), name="create_auction"),
    path(f"{AUCTION}edit/", drafting.Edit.as_view(), name="edit_auction"),
    *(
        path(f"{AUCTION}participants/<uuid:firm_id>/{verb}/", view, name=f"{verb}_participant")
        for verb, view in drafting.DECISIONS.items()
    ),
    path(f"{AUCTION}publish/", running.Publish.as_view(), name="publish_auction"),
    path(f"{AUCTION}amend/", running.Amend.as_view(), name="amend_auction"),
    path(f"{AUCTION}extend/", running.Extend.as_view(), name="extend_auction"),
    path(f"{AUCTION}reopen/", running.Reopen.as_view(), name="reopen_auction"),
    path(f"{AUCTION}cancel/", running.Cancel.as_view(), name="cancel_auction"),
    path(f"{AUCTION}remind/", running.Remind.as_view(), name="remind_bidders"),
    path(f"{BID}reject/", running.Reject.as_view(), name="reject_bid"),
    path(f"{BID}waive-spread/", running.WaiveSpread.as_view(), name="waive_spread"),
    path(f"{AUCTION}accept/", running.Accept.as_view(), name="accept_auction"),
    path(f"{AUCTION}take-up/", running.TakeUp.as_view(), name="record_take_up"),
    path(f"{AUCTION}claim/", running.Claim.as_view(), name="claim_residual_loss"),
    path(f"{AUCTION}quality/", running.Quality.as_view(), name="hedge_quality"),
]
