from django.urls import path

from drills import views

app_name = "drills"
urlpatterns = [
    path("drills/", views.drill_list, name="list"),
    path("drills/start/", views.start, name="start"),
    path("drills/practise/", views.practise, name="practise"),
    path("drills/scenarios/<slug:name>.toml", views.scenario_file, name="scenario"),
    path("drills/<uuid:drill_id>/", views.drill_page, name="drill"),
    path("drills/<uuid:drill_id>/members/<uuid:firm_id>/", views.drill_page, name="scorecard"),
    path("drills/<uuid:drill_id>/end/", views.end, name="end"),
    path("drills/<uuid:drill_id>/follow-ups/add/", views.add_follow_up, name="add_follow_up"),
    path("drills/<uuid:drill_id>/follow-ups/<int:number>/", views.follow_up, name="follow_up"),
]
