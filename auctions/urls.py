from django.urls import path

from auctions.views import arrangements, bidding, drafting, ladder, pages, participants, running

app_name = "auctions"
AUCTION = "auctions/<uuid:auction_id>/"
PARTICIPANT = f"{AUCTION}participants/<uuid:firm_id>/"
BID = f"{AUCTION}bids/<uuid:bid_id>/"
PENDING = f"{AUCTION}pending/<uuid:pending_id>/"
urlpatterns = [
    path("auctions/", pages.auction_list, name="list"),
    path("auctions/arrangements/", arrangements.page, name="arrangements"),
    path("cases/<uuid:case_id>/auctions/", pages.board, name="board"),
    path("portfolios/<uuid:portfolio_id>/auction/", drafting.create, name="create"),
    path(AUCTION, pages.auction_page, name="auction"),
    path(f"{AUCTION}terms/<int:number>/", pages.terms_page, name="terms"),
    path(f"{AUCTION}terms/<int:number>.pdf", pages.terms_pdf, name="terms_pdf"),
    path(f"{AUCTION}unit/", pages.unit, name="unit"),
    path(f"{AUCTION}portfolio.<slug:extension>", pages.portfolio, name="portfolio"),
    path(f"{AUCTION}confirmation.pdf", pages.confirmation, name="confirmation"),
    path(f"{AUCTION}edit/", drafting.edit, name="edit"),
    path(f"{AUCTION}template/", drafting.save_template, name="save_template"),
    path(f"{AUCTION}publish/", drafting.publish, name="publish"),
    path(f"{AUCTION}amend/", running.amend, name="amend"),
    path(f"{AUCTION}extend/", running.extend, name="extend"),
    path(f"{AUCTION}reopen/", running.reopen, name="reopen"),
    path(f"{AUCTION}remind/", running.remind, name="remind"),
    path(f"{AUCTION}cancel/", running.cancel, name="cancel"),
    path(f"{AUCTION}accept/", running.accept, name="accept"),
    path(f"{AUCTION}take-up/", running.take_up, name="take_up"),
    path(f"{AUCTION}claim/", running.claim, name="claim"),
    path(f"{AUCTION}quality/", running.quality, name="quality"),
    path(PARTICIPANT, participants.participant, name="participant"),
    path(f"{PARTICIPANT}preview/", pages.preview, name="preview"),
    path(f"{PARTICIPANT}<slug:verb>/", participants.decide, name="decide"),
    # `config.gateway` knows a bid by the ending `/bids/`.
    path(f"{AUCTION}bids/", bidding.place, name="place"),
    path(f"{PENDING}bids/", bidding.confirm, name="confirm"),
    path(f"{PENDING}discard/", bidding.discard, name="discard"),
    path(f"{AUCTION}bids/review/", bidding.review, name="review"),
    path(f"{AUCTION}ladder/", ladder.ladder, name="ladder"),
    path(BID, bidding.receipt, name="receipt"),
    path(f"{BID}revoke/", bidding.revoke, name="revoke"),
    path(f"{BID}reject/", running.reject, name="reject"),
    path(f"{BID}waive-spread/", running.waive_spread, name="waive_spread"),
    path(f"{AUCTION}certify/", bidding.certify, name="certify"),
    path(f"{AUCTION}offer-take-up/", bidding.offer_take_up, name="offer_take_up"),
]
