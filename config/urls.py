"""Each app's `urls` are its pages, and its `api` its routes under `/api/v1/`."""

from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

from config import health
from core.api.schema import Generator
from core.api.views import Uploads, reference
from core.offers import offered

routes = offered("api", "urlpatterns")
api: list[URLPattern | URLResolver] = [
    *routes["auctions"],  # routes are tried in turn, and a bid should wait for few
    path("schema/", SpectacularAPIView.as_view(generator_class=Generator), name="schema"),
    path("docs/", reference, name="docs"),
    path("uploads/", Uploads.as_view(), name="uploads"),
    *(route for app in routes if app != "auctions" for route in routes[app]),
]
urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("api/v1/", include((api, "api"))),
    *(path("", include(f"{app}.urls")) for app in offered("urls", "urlpatterns")),
]
handler404 = "core.error_pages.not_found"
handler500 = "core.error_pages.server_error"
