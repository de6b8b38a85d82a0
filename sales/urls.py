from django.urls import path

from sales.views import hedges, pages, quoting, running, sheets

app_name = "sales"
PORTFOLIO, SALE = "portfolios/<uuid:portfolio_id>/", "sales/<uuid:sale_id>/"
urlpatterns = [
    path("sales/", pages.sale_list, name="list"),
    path("sales/sheets/<uuid:firm_id>/", sheets.sheet, name="sheet"),
    path(f"{PORTFOLIO}sale/", running.choose, name="choose"),
    path(f"{PORTFOLIO}sale/new/", running.create, name="create"),
    path(f"{PORTFOLIO}hedge/", hedges.record, name="record_hedge"),
    path("hedges/<uuid:hedge_id>/", hedges.hedge_page, name="hedge"),
    path(SALE, pages.sale_page, name="sale"),
    path(f"{SALE}extend/", running.extend, name="extend"),
    path(f"{SALE}cancel/", running.cancel, name="cancel"),
    # `config.gateway` knows a quote by the ending `/bids/`.
    path(f"{SALE}bids/", quoting.place, name="place"),
    path(f"{SALE}bids/review/", quoting.review, name="review"),
    path(f"{SALE}bids/<uuid:offer_id>/", quoting.receipt, name="receipt"),
]
