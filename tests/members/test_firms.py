"""Clients, a firm's own details, and the end of access."""

from contextlib import ExitStack

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from core.models import Book
from members import audience, selectors
from members.models import Activity, Firm, Group, Role
from members.services import firms, logins, people


def page(cast, firm, rest=""):
    return f"/members/{Firm.objects.get(key=firm).pk}/{rest}"


def test_staff_add_a_client_which_is_no_member_and_sees_only_itself(cast):
    officer = cast.browser(cast.officer)
    officer.post(page(cast, "Alder", "clients/add/"), {"name": "Fern Fund"})
    assert "Another firm has the code" in officer.post(page(cast, "Elm", "clients/add/"), {"name": "fern fund"}).text
    assert officer.post(page(cast, "Fern Fund", "clients/add/"), {"name": "Moss"}).status_code == 409
    fern = cast.browser(cast.person("fern", "Fern Fund", Role.MANAGER))
    assert "A client of Alder" in fern.get(page(cast, "Fern Fund")).text
    assert fern.get(page(cast, "Alder")).status_code == 404
    assert "Fern Fund" in cast.browser(cast.alder).get(page(cast, "Alder")).text
    assert audience.survivors(cast.book).count() == 5


def test_only_its_manager_makes_a_firms_bids_need_a_second_person(cast):
    manager, address = cast.browser(cast.person("manager", "Alder", Role.MANAGER)), page(cast, "Alder", "edit/")
    wanted = {"contact": "Bo", "bids_need_second_person": "on"}
    assert "Add a second bidder" in manager.post(address, wanted).text
    cast.person("second", "Alder", Role.BIDDER)
    manager.post(address, wanted)
    cast.browser(cast.officer).post(address, {"contact": "Cy"})
    alder = Firm.objects.get(key="Alder")
    assert (alder.bids_need_second_person, alder.contact) == (True, "Cy")
    assert "now need a second person" in cast.alder.notices.get().subject


def test_a_suspension_shuts_out_a_firm_and_its_clients_and_its_end_revives_nothing(cast, visitor):
    firms.add_client(actor=cast.officer, member=cast.firms["Alder"], name="Fern")
    everyone = (cast.alder, cast.person("fern", "Fern", Role.BIDDER), cast.birch)
    clients = [way(person) for person in everyone for way in (cast.browser, cast.api)]
    officer = cast.browser(cast.officer)
    officer.post(page(cast, "Alder", "suspend/"), {"reason": "Its systems were breached."})
    assert [visitor().password(person.username).status_code for person in everyone] == [400, 400, 302]
    officer.post(page(cast, "Alder", "reinstate/"), {"reason": "They are mended."})
    assert [client.get("/api/v1/auctions/").status_code for client in clients] == [401] * 4 + [200] * 2
    assert visitor().password("fern").status_code == 302


@pytest.mark.parametrize(("roles", "status"), [([Role.BIDDER, Role.MANAGER], 200), ([Role.VIEWER], 401)])
def test_losing_a_role_ends_logins_and_tokens_and_gaining_one_does_not(cast, roles, status):
    clients = cast.browser(cast.alder), cast.api(cast.alder)
    people.set_firm_roles(actor=cast.officer, person=cast.alder, roles=roles, groups=[])
    assert [client.get("/api/v1/auctions/").status_code for client in clients] == [status] * 2


@pytest.fixture
def opened(live):
    with ExitStack() as stack:
        yield stack.enter_context


def test_sockets_close_as_access_ends_and_half_a_login_opens_none(live, cast, visitor, opened):
    def listen(headers):
        socket = opened(connect(f"{live.replace('http', 'ws')}/ws/live/", additional_headers=headers, proxy=None))
        socket.recv(timeout=30)
        return socket

    def cookie(browser):
        return {"Cookie": f"sessionid={browser.cookies['sessionid'].value}"}

    halfway = visitor()
    halfway.password("elm")
    with pytest.raises(InvalidStatus):
        listen(cookie(halfway))
    sockets = [listen(cast.token(person)) for person in (cast.alder, cast.birch, cast.cedar)]
    sockets += [listen(cookie(cast.browser(person))) for person in (cast.alder, cast.birch)]
    firms.set_suspended(actor=cast.officer, firm=cast.firms["Alder"], suspended=True, reason="Breach")
    people.set_firm_roles(actor=cast.officer, person=cast.birch, roles=[Role.VIEWER], groups=[])
    logins.revoke_token(actor=cast.cedar, token_id=cast.cedar.tokens.get().pk)
    for socket in sockets:
        with pytest.raises(ConnectionClosed, match="4403"):
            while True:
                socket.recv(timeout=30)


def test_a_drills_invented_firms_and_people_are_in_no_list_and_have_no_login(cast, visitor):
    oak = Firm.objects.create(key="Oak", name="Oak", invented=True)
    made_up = [
        cast.person("oak", "Oak", Role.BIDDER, simulated=True),
        cast.person("o", None, "officer", simulated=True),
    ]
    drill = Book.objects.create(name="Drill", currency="EUR", is_drill=True)
    Activity.objects.create(book=drill, firm=oak, segment="FX", trades=1, margin=1, notional=1)
    assert (list(audience.survivors(drill)), oak in audience.survivors(cast.book)) == ([oak], False)
    assert oak not in selectors.firms(cast.officer)
    listed = [*selectors.people(cast.officer), *audience.people_of(drill, [oak.pk]), *audience.staff(Role.OFFICER)]
    assert not set(made_up) & set(listed)
    assert [visitor().password(person.username).status_code for person in made_up] == [400, 400]


def test_a_groups_holding_period_follows_its_kind_until_staff_set_it(cast):
    officer = cast.browser(cast.officer)
    officer.post("/figures/groups/add/", {"code": "ois", "name": "Overnight swaps", "kind": "swaps"})
    officer.post("/figures/groups/BONDS/edit/", {"name": "Bonds", "holding_days": 3})
    days = dict(Group.objects.values_list("code", "holding_days"))
    assert [days[code] for code in ("OIS", "FX", "CASH", "BONDS")] == [5, 5, 2, 3]
