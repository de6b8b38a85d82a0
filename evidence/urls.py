from django.urls import path

from evidence import views

app_name = "evidence"
urlpatterns = [
    path("cases/<uuid:case_id>/evidence.zip", views.export, name="bundle"),
    path("receipts/<uuid:bid_id>.json", views.receipt, name="receipt"),
    path("receipts/<uuid:bid_id>/", views.check, name="check"),
    path("verify/", views.verify, name="verify"),
]
