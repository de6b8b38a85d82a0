"""The idle timeout."""

import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from core import live as pushes
from members import idle
from tests.support.browser import press, sign_in


@pytest.fixture(autouse=True)
def half_an_hour(settings):
    settings.IDLE_MINUTES = 30


def test_pages_and_typing_keep_a_login_alive(enrolled, clock):
    clock.advance(minutes=29)
    enrolled.get("/")
    clock.advance(minutes=29)
    enrolled.post("/session/", headers={"HX-Request": "true"})
    clock.advance(minutes=29)
    assert enrolled.is_in
    clock.advance(minutes=1)
    assert enrolled.get("/api/v1/auctions/").status_code == 401


def test_what_a_page_fetches_by_itself_is_no_activity(enrolled, clock):
    clock.advance(minutes=29)
    fetches = [("/", {"HX-Request": "true"}), ("/", {"Sec-Fetch-Mode": "cors"}), ("/api/v1/auctions/", {})]
    assert {enrolled.get(path, headers=headers).status_code for path, headers in fetches} == {200}
    clock.advance(minutes=1)
    assert not enrolled.is_in


@pytest.mark.parametrize("cookie", ["", "9999999999", "borrowed"])
def test_no_cookie_but_its_own_prolongs_a_login(cast, enrolled, clock, cookie):
    other = cast.browser(cast.birch)
    clock.advance(minutes=29)
    other.cookies[idle.COOKIE] = ""
    cast.birch.last_login = clock.now
    cast.birch.save()
    other.get("/")
    enrolled.cookies[idle.COOKIE] = other.cookies[idle.COOKIE].value if cookie == "borrowed" else cookie
    clock.advance(minutes=1)
    assert not enrolled.is_in


def test_an_idle_logins_socket_hears_no_more(live, cast, enrolled, clock):
    address = f"{live.replace('http', 'ws')}/ws/live/"
    headers = {"Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in enrolled.cookies.items())}
    with connect(address, additional_headers=headers, proxy=None) as socket:
        socket.recv(timeout=30)
        clock.advance(minutes=30)
        pushes.changed(pushes.person_topic(cast.alder.pk))
        with pytest.raises(ConnectionClosed, match="4408"):
            socket.recv(timeout=30)
    with pytest.raises(InvalidStatus):
        connect(address, additional_headers=headers, proxy=None)


def test_a_warning_comes_first_and_a_draft_outlives_the_login(live, cast, browse, clock):
    def wait(minutes):
        clock.advance(minutes=minutes)
        pushes.changed(pushes.person_topic(cast.alder.pk))  # a push carries the server's time

    page = browse(live)
    sign_in(page, "alder")
    page.goto("/account/")
    page.get_by_label("Phone").fill("+44 20 7946 0999")
    wait(29)
    expect(page.get_by_text("You have been idle")).to_be_visible()
    page.look("idle-warning")
    press(page, "Stay signed in")
    expect(page.get_by_text("You have been idle")).to_be_hidden()
    wait(31)
    expect(page.get_by_label("Phone")).to_be_hidden()
    expect(page.get_by_text("You are signed out.")).to_be_visible()
    page.look("idle-out")
    sign_in(page.context.new_page(), "alder")
    page.bring_to_front()
    expect(page.get_by_label("Phone")).to_be_visible()
    press(page, "Save")
    expect(page.get_by_text("Your settings are saved.")).to_be_visible()
    expect(page.get_by_label("Phone")).to_have_value("+44 20 7946 0999")
