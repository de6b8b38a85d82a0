from django.urls import path

from members.api import figures, imports, people

urlpatterns = [
    path("me/", people.Me.as_view(), name="me"),
    path("members/", people.Members.as_view(), name="members"),
    path("members/<uuid:id>/", people.Member.as_view(), name="member"),
    path("people/", people.People.as_view(), name="people"),
    path("people/<uuid:id>/", people.OnePerson.as_view(), name="person"),
    path("people/<uuid:id>/roles/", people.Roles.as_view(), name="person_roles"),
    path("people/<uuid:id>/invite/", people.Invite.as_view(), name="person_invite"),
    path("people/<uuid:id>/remove/", people.Remove.as_view(), name="person_remove"),
    path("books/", figures.Books.as_view(), name="books"),
    path("groups/", figures.Groups.as_view(), name="groups"),
    path("figures/activity/", figures.Activities.as_view(), name="activity"),
    path("figures/contributions/", figures.Contributions.as_view(), name="contributions"),
    path("figures/resources/", figures.Resources.as_view(), name="resources"),
    path("imports/", imports.Imports.as_view(), name="imports"),
    path("imports/<uuid:id>/", imports.OneImport.as_view(), name="import"),
]
