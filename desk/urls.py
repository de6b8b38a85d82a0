from django.urls import path

from desk.views import audit, overview, proposals

app_name = "desk"
urlpatterns = [
    path("", overview.home, name="home"),
    path("notices/", overview.inbox, name="notices"),
    path("cases/<uuid:case_id>/", overview.case, name="case"),
    path("proposals/", proposals.proposal_list, name="proposals"),
    path("proposals/<uuid:proposal_id>/", proposals.proposal, name="proposal"),
    path("audit/", audit.log, name="audit"),
]
