from django.urls import path

from members.views import account, figures, importing, people

app_name = "members"
urlpatterns = [
    path("login/", account.login, name="login"),
    path("logout/", account.logout, name="logout"),
    path("welcome/<uidb64>/<token>/", account.welcome, name="welcome"),
    path("account/", account.account, name="account"),
    path("account/password/", account.password, name="password"),
    path("members/", people.firms, name="firms"),
    path("members/<uuid:firm_id>/", people.firm, name="firm"),
    path("members/<uuid:firm_id>/people/add/", people.add_person, name="add_person"),
    path("staff/", people.staff, name="staff"),
    path("staff/add/", people.add_person, name="add_staff"),
    path("people/<uuid:person_id>/", people.person, name="person"),
    path("people/<uuid:person_id>/invite/", people.invite, name="invite"),
    path("people/<uuid:person_id>/remove/", people.remove, name="remove"),
    path("figures/", figures.overview, name="figures"),
    path("figures/resources/", figures.resources, name="resources"),
    path("figures/groups/add/", figures.add_group, name="add_group"),
    path("import/<slug:kind>/", importing.upload, name="upload"),
    path("import/<slug:kind>/<uuid:upload_id>/", importing.preview, name="preview"),
]
