import re

import pytest
from django.test import Client

from members.services import links
from tests.support.authenticator import app_code
from tests.support.cast import PASSWORD


class Visitor(Client):
    """A browser that goes through the sign-in pages."""

    def __init__(self, clock, address="192.0.2.1"):
        super().__init__(REMOTE_ADDR=address)
        self.clock = clock

    def password(self, username, password=PASSWORD, **fields):
        return self.post("/login/", {"username": username, "password": password, **fields})

    def code(self, code):
        return self.post("/login/code/", {"code": code})

    def enrol(self, address="/login/code/", **fields):
        self.key = re.search(r'id="setup-key">([^<]+)', self.get(address).text)[1]
        answer = self.post(address, {"code": app_code(self.key, self.clock.now), **fields})
        self.recovery_codes = re.findall(r"<li><code>([^<]+)", answer.text)
        self.clock.advance(seconds=30)
        return answer

    def choose_password(self, link, password=PASSWORD):
        return self.post(self.get(link).url, {"new_password1": password, "new_password2": password})

    @property
    def is_in(self):
        return self.get("/session/", headers={"HX-Request": "true"}).status_code == 200


@pytest.fixture
def visitor(clock):
    return lambda *address: Visitor(clock, *address)


@pytest.fixture
def enrolled(cast, visitor):
    """Alder's bidder, signed in with an app."""
    browser = visitor()
    browser.password("alder")
    browser.enrol()
    return browser


@pytest.fixture
def mailed_link(mailoutbox):
    def last(to):
        links.mail_due()
        found = [re.search(r"/welcome/\S+", mail.body)[0] for mail in mailoutbox if mail.to == [to]]
        return found[-1] if found else None

    return last
