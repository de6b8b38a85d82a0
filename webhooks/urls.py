from django.urls import path

from webhooks import views

app_name = "webhooks"
urlpatterns = [
    path("webhooks/", views.overview, name="list"),
    path("webhooks/add/", views.add, name="add"),
    path("webhooks/<uuid:endpoint_id>/", views.endpoint, name="endpoint"),
    path("webhooks/<uuid:endpoint_id>/test/", views.send_test, name="test"),
    path("webhooks/<uuid:endpoint_id>/remove/", views.remove, name="remove"),
    path("webhooks/hosts/<uuid:host_id>/", views.host, name="host"),
]
