"""Two factors, and the lockout."""

import os
import subprocess
import sys
from base64 import b32decode
from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.auth.hashers import make_password
from django.contrib.sessions.models import Session

from core.models import AuditEntry, House
from members import lockout
from members.access import DEMO_PASSWORD
from members.models import Person, SecondFactor
from tests.support.authenticator import app_code
from tests.support.cast import PASSWORD
from tests.support.installation import ROOT


def test_the_tests_app_gives_the_code_of_rfc_6238():
    assert app_code("GEZDGNBVGY3TQOJQ" * 2, datetime.fromtimestamp(1111111109, UTC)) == "081804"


def test_a_password_alone_opens_no_page_and_no_route(cast, visitor):
    browser = visitor()
    assert browser.password("Alder").url == "/login/code/"
    assert [browser.get(path).status_code for path in ("/", "/account/tokens/", "/api/v1/auctions/")] == [302, 302, 401]
    browser.enrol()
    assert [browser.get(path).status_code for path in ("/", "/api/v1/auctions/")] == [200, 200]


def test_a_code_works_once_and_only_near_its_time(enrolled, visitor, clock):
    clock.advance(minutes=10)
    first, second = visitor(), visitor()
    first.password("alder", next="/rulebook/")
    second.password("alder")
    for wrong in (app_code(enrolled.key, clock.now - timedelta(seconds=60)), "１２３４５６", "1\0"):
        assert first.code(wrong).status_code == 400
    code = app_code(enrolled.key, clock.now - timedelta(seconds=30))
    assert first.code(f"{code[:3]} {code[3:]}").url == "/rulebook/"
    assert (second.code(code).status_code, second.is_in) == (400, False)


def test_a_recovery_code_works_once_and_its_owner_is_told(cast, enrolled, visitor):
    first, second = visitor(), visitor()
    for browser in (first, second):
        browser.password("alder")
        browser.code(enrolled.recovery_codes[3].upper())
    assert (first.is_in, second.is_in, len(enrolled.recovery_codes)) == (True, False, 10)
    assert "recovery codes was used" in cast.alder.notices.get().subject


def test_the_database_holds_neither_the_secret_nor_a_recovery_code(enrolled):
    stored = str([*SecondFactor.objects.values(), *AuditEntry.objects.values()])
    stored += str([session.get_decoded() for session in Session.objects.all()])
    key = enrolled.key.replace(" ", "")
    secrets = [key, b32decode(key).hex(), enrolled.recovery_codes[0], enrolled.recovery_codes[0].replace("-", "")]
    assert [secret for secret in secrets if secret in stored] == []
    assert b32decode(key).hex().encode() not in bytes(SecondFactor.objects.get().sealed_secret)


def test_a_new_phone_needs_the_password_and_retires_the_old_one(enrolled, visitor, clock):
    old_key, old_codes = enrolled.key, enrolled.recovery_codes
    assert enrolled.enrol("/account/authenticator/", password="wrong").status_code == 400
    assert enrolled.enrol("/account/authenticator/", password=PASSWORD).status_code == 200
    browser = visitor()
    browser.password("alder")
    codes = (app_code(old_key, clock.now), old_codes[0], app_code(enrolled.key, clock.now))
    assert [browser.code(code).status_code for code in codes] == [400, 400, 302]


def test_half_a_sign_in_lapses(enrolled, visitor, clock):
    browser = visitor()
    browser.password("alder")
    clock.advance(minutes=15)
    assert (browser.code(app_code(enrolled.key, clock.now)).url, browser.is_in) == ("/login/", False)


@pytest.mark.parametrize("wanted", ["https://elsewhere.example/", "//elsewhere.example/", "members:staff"])
def test_signing_in_leads_only_to_our_own_pages(cast, visitor, wanted):
    House.objects.update(is_demo=True)
    assert visitor().password("alder", next=wanted).url == "/"


def test_the_demos_password_works_only_in_the_demo(cast, visitor):
    Person.objects.update(password=make_password(DEMO_PASSWORD))
    assert visitor().password("alder", DEMO_PASSWORD).status_code == 400
    change = dict.fromkeys(("password", "new_password1", "new_password2"), DEMO_PASSWORD)
    assert "which everyone knows" in cast.browser(Person.objects.first()).post("/account/password/", change).text
    House.objects.update(is_demo=True)
    browser = visitor()
    browser.password("alder", DEMO_PASSWORD)
    assert browser.is_in


@pytest.mark.parametrize("username", ["alder", "nobody"])
def test_five_wrong_passwords_lock_for_a_quarter_of_an_hour_whether_or_not_the_name_exists(cast, visitor, username):
    browser = visitor()
    assert [browser.password(username, "wrong").status_code for _ in range(6)] == [400] * 5 + [429]
    assert browser.password(username.upper()).status_code == 429
    assert AuditEntry.objects.filter(action="login.locked").count() == (username == "alder")
    cast.clock.advance(minutes=15)
    assert browser.password(username).status_code == (302 if username == "alder" else 400)


def test_strangers_cannot_shut_out_a_known_browser_a_login_or_a_token(cast, enrolled, visitor, mailed_link):
    script, at_desk = cast.api(cast.alder), cast.browser(cast.alder)
    enrolled.post("/logout/")
    for number in range(lockout.TRIES_AT_ONE_NAME):
        visitor(f"192.0.2.{number // lockout.TRIES}").password("alder", "wrong")
    new_laptop = visitor("198.51.100.1")
    assert new_laptop.password("alder").status_code == 429
    assert (script.get("/api/v1/auctions/").status_code, at_desk.get("/").status_code) == (200, 200)
    enrolled.password("alder")
    enrolled.code(app_code(enrolled.key, cast.clock.now))
    assert enrolled.is_in

    new_laptop.post("/login/forgotten/", {"username": "alder"})
    new_laptop.choose_password(mailed_link(cast.alder.email))
    new_laptop.code(enrolled.recovery_codes[0])
    assert new_laptop.is_in


def test_a_browser_known_for_one_person_gets_no_more_tries_at_another(enrolled, visitor):
    for _ in range(lockout.TRIES):
        visitor().password("birch", "wrong")
    (own,) = (cookie.value for name, cookie in enrolled.cookies.items() if name.startswith("closeout_known"))
    enrolled.cookies[lockout._cookie("birch")] = own
    assert enrolled.password("birch").status_code == 429


def test_a_stolen_password_buys_five_codes_from_all_addresses_together(enrolled, visitor, clock):
    def guess(number):
        thief = visitor(f"203.0.113.{number}")
        thief.password("alder")
        return thief.code("no-such-code").status_code

    assert [guess(number) for number in range(6)] == [400] * 5 + [429]
    enrolled.password("alder")
    enrolled.code(app_code(enrolled.key, clock.now))
    assert enrolled.is_in


def test_the_deployment_checks_are_clean_behind_https():
    env = os.environ | {"CLOSEOUT_URL": "https://closeout.ccp.example", "DJANGO_SETTINGS_MODULE": "config.settings"}
    del env["DJANGO_ALLOW_ASYNC_UNSAFE"]  # the tests' own
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
