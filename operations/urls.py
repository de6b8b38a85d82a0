from django.urls import path

from operations import probes, views

app_name = "operations"
urlpatterns = [
    path("platform/", views.readiness, name="readiness"),
    path("readyz", probes.readyz, name="readyz"),
    path("metrics", probes.metrics, name="metrics"),
]
