import pytest
from django.core import mail

from core.errors import Refused
from core.tables import Options
from members.imports import KINDS
from members.models import Person
from members.services import importing
from tests.members.test_importing import preview

HEADER = b"member,username,name,email,roles,groups\n"


def test_new_people_are_added_once_without_a_way_in(cast):
    rows = "Alder,ann,Ann Łuk,ann@alder.example,Bidder; manager,fx\nBirch,BIRCH,Birch,,viewer,\n".encode()
    for _ in range(2):
        cast.staff.load({"people": HEADER + rows})
    ann, birch = Person.objects.get(username="ann"), Person.objects.get(username="birch")
    assert (ann.firm.key, ann.roles, ann.bidding_groups) == ("Alder", ["bidder", "manager"], ["FX"])
    assert (birch.roles, birch.email) == (["viewer"], "birch@firm.example")
    assert not ann.has_usable_password() and not mail.outbox


def test_a_file_can_neither_make_staff_nor_take_over_a_login(cast):
    Person.objects.filter(username="elm").update(is_active=False)
    rows = [
        (b"Alder,ann,Ann,,officer,", "roles"),
        (b"Alder,approver,Abel,,bidder,", "username"),
        (b"Alder,birch,Birch,,bidder,", "username"),
        (b"Alder,alder,Alder,thief@else.example,bidder,", "email"),
        (b"Elm,elm,Elm,,bidder,", "username"),
        (b"Alder,a b,Ann,,bidder,", "username"),
        (b"Alder,bo,Bo,bo@,bidder,", "email"),
        (b"Alder,cy,Cy,,bidder,none", "groups"),
    ]
    with pytest.raises(Refused) as refusal:
        cast.staff.load({"people": HEADER + b"\n".join(row for row, _ in rows)})
    places = [line.partition(":")[0] for line in refusal.value.message.splitlines()[1:]]
    assert places == [f"Row {number}, column {column}" for number, (_, column) in enumerate(rows, 2)]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_download_imports_again_unchanged(cast, extension):
    data = cast.browser(cast.officer).get(f"/import/people/?download=people.{extension}").content
    officer, address = preview(cast, "people", data)
    assert dict(officer.get(address).context["counts"]) == {"Same": 5}


def test_the_shell_changes_roles_without_an_actor(cast):
    data = HEADER + b"Birch,birch,Bea,,viewer,\n"
    importing.run(actor=None, book=cast.book, kind=KINDS["people"], name="p.csv", data=data, options=Options())
    assert Person.objects.values_list("name", "roles").get(username="birch") == ("Bea", ["viewer"])
