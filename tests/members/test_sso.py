"""Single sign-on, against a provider that the tests start."""

import httpx
import pytest

from members.models import Person
from tests.members.provider import CLIENT_ID, CLIENT_SECRET, Provider, new_key

OFFICER = {"sub": "17", "email": "Officer@ccp.example", "email_verified": True, "amr": ["pwd", "mfa"]}


@pytest.fixture
def provider(cast, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    started = Provider()
    started.claims = dict(OFFICER)
    settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = (
        started.issuer,
        CLIENT_ID,
        CLIENT_SECRET,
    )
    yield started
    started.stop()


def way_back(browser):
    return httpx.get(browser.get("/login/sso/").url, trust_env=False).headers["Location"]


def signs_in(browser):
    browser.get(way_back(browser))
    return browser.is_in


def test_staff_sign_in_and_are_then_known_by_the_providers_id_alone(cast, provider, visitor):
    browser = visitor()
    assert "single sign-on" in browser.get("/login/").text
    assert (signs_in(browser), browser.get("/session/").json()) == (True, {"person": str(cast.officer.pk)})
    provider.claims = OFFICER | {"email": "married@ccp.example"}
    assert signs_in(visitor())
    provider.claims = OFFICER | {"sub": "someone who was given the address"}
    assert not signs_in(visitor())


def test_without_the_providers_second_factor_we_ask_for_ours(provider, visitor):
    provider.claims["amr"], browser = ["pwd"], visitor()
    assert not signs_in(browser)
    browser.enrol()
    assert browser.is_in


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "alder@firm.example"},
        {"email_verified": False},
        {"aud": "another product"},
        {"iss": "https://elsewhere.example"},
        {"nonce": "replayed"},
        {"exp": 1},
    ],
    ids=lambda claims: next(iter(claims)),
)
def test_a_token_that_is_not_for_our_staff_here_and_now_is_refused(provider, visitor, claims):
    provider.claims, browser = OFFICER | claims, visitor()
    assert (browser.get(way_back(browser)).status_code, browser.is_in) == (403, False)


def test_a_forged_token_another_browsers_answer_and_a_removed_person_are_refused(provider, visitor):
    assert visitor().get(way_back(visitor())).status_code == 403
    provider.signing_key = new_key()
    assert not signs_in(visitor())
    provider.signing_key = provider.published_key
    assert signs_in(visitor())
    Person.objects.filter(username="officer").update(is_active=False)
    assert not signs_in(visitor())


def test_a_provider_that_is_down_leaves_the_password(provider, visitor):
    provider.stop()
    assert "sign in with your password" in visitor().get("/login/sso/").text
