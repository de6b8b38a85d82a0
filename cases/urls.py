from django.urls import path

from cases import views

app_name = "cases"
urlpatterns = [
    path("cases/declare/", views.upload_portfolio, name="upload"),
    path("cases/declare/without-trades/", views.declare, name="declare_without_trades"),
    path("cases/declare/<uuid:upload_id>/", views.declare, name="declare"),
    path("cases/<uuid:case_id>/figures/", views.frozen_figures, name="figures"),
    path("cases/<uuid:case_id>/loss/add/", views.add_loss, name="add_loss"),
    path("portfolios/<uuid:portfolio_id>/", views.portfolio, name="portfolio"),
]
