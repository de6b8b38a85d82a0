from django.urls import path

from sales.api import hedges, sales, sheets

PORTFOLIO, SALE = "portfolios/<uuid:id>/", "sales/<uuid:id>/"
urlpatterns = [
    path(f"{PORTFOLIO}sale-options/", sales.SaleOptions.as_view(), name="sale_options"),
    path(f"{PORTFOLIO}sales/", sales.NewSale.as_view(), name="new_sale"),
    path(f"{PORTFOLIO}outside-trades/", sales.OutsideTrade.as_view(), name="outside_trade"),
    path("sales/", sales.SaleList.as_view(), name="sales"),
    path(SALE, sales.SaleDetail.as_view(), name="sale"),
    path(f"{SALE}bids/", sales.Quotes.as_view(), name="sale_quotes"),
    path(f"{SALE}accept/", sales.Acceptance.as_view(), name="accept_sale"),
    path(f"{SALE}extend/", sales.Extension.as_view(), name="extend_sale"),
    path(f"{SALE}cancel/", sales.Cancellation.as_view(), name="cancel_sale"),
    path("bond-trading-sheets/", sheets.SheetList.as_view(), name="sheets"),
    path("bond-trading-sheets/<uuid:id>/", sheets.FirmSheet.as_view(), name="sheet"),
    path("cases/<uuid:id>/hedges/", hedges.CaseHedges.as_view(), name="hedges"),
    path(f"{PORTFOLIO}hedges/", hedges.NewHedge.as_view(), name="new_hedge"),
    path("hedges/<uuid:id>/results/", hedges.HedgeResults.as_view(), name="hedge_results"),
]
