from django.urls import path

from waterfall import views

app_name = "waterfall"
urlpatterns = [
    path("cases/<uuid:case_id>/allocation/", views.allocation, name="allocation"),
    path("cases/<uuid:case_id>/allocation/finalise/", views.finalise, name="finalise"),
    path("charges/<uuid:allocation_id>/", views.charge, name="charge"),
]
