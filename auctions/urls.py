from django.urls import path

from auctions.views import bidding, pages, running

app_name = "auctions"
AUCTION = "auctions/<uuid:auction_id>/"
PARTICIPANT = f"{AUCTION}participants/<uuid:firm_id>/"
urlpatterns = [
    path("auctions/", pages.auction_list, name="list"),
    path("portfolios/<uuid:portfolio_id>/auction/", running.create, name="create"),
    path(AUCTION, pages.auction_page, name="auction"),
    path(f"{AUCTION}portfolio.<slug:extension>", pages.portfolio, name="portfolio"),
    path(f"{AUCTION}edit/", running.edit, name="edit"),
    path(f"{AUCTION}publish/", running.publish, name="publish"),
    path(f"{AUCTION}cancel/", running.cancel, name="cancel"),
    path(f"{AUCTION}accept/", running.accept, name="accept"),
    path(f"{PARTICIPANT}release/", running.release, name="release"),
    path(f"{PARTICIPANT}invite/", running.invite, name="invite"),
    path(f"{PARTICIPANT}restore/", running.restore, name="restore"),
    # `config.gateway` knows a bid by the ending `/bids/`.
    path(f"{AUCTION}bids/", bidding.place, name="place"),
    path(f"{AUCTION}bids/review/", bidding.review, name="review"),
    path(f"{AUCTION}bids/<uuid:bid_id>/", bidding.receipt, name="receipt"),
]
