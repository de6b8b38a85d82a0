from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

from config import health

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("", include("auctions.api")),
]
urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("api/v1/", include((api, "api"))),
    path("", include("desk.urls")),
    path("", include("waterfall.urls")),
    path("", include("auctions.urls")),
    path("", include("cases.urls")),
    path("", include("members.urls")),
]
handler404 = "core.error_pages.not_found"
handler500 = "core.error_pages.server_error"
