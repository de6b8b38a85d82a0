from django.urls import path

from recovery import views

app_name = "recovery"
TOOLS = "portfolios/<uuid:portfolio_id>/recovery/"
MEASURE = "recovery/<uuid:measure_id>/"
urlpatterns = [
    path(TOOLS, views.choose, name="choose"),
    path(f"{TOOLS}<slug:tool>/", views.upload, name="upload"),
    path(f"{TOOLS}<slug:tool>/<uuid:upload_id>/", views.preview, name="preview"),
    path(f"{TOOLS}<slug:tool>/<uuid:upload_id>/<uuid:margins_id>/", views.preview, name="preview"),
    path(MEASURE, views.measure, name="measure"),
    path(f"{MEASURE}calculations.json", views.calculations, name="calculations"),
    path(f"{MEASURE}notices/<uuid:firm_id>/", views.notice, name="notice"),
]
