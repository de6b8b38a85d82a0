"""Pure functions: nothing here opens a socket."""

import pytest

from core.errors import Refused
from webhooks.rules.destination import may_call, read_destination
from webhooks.rules.signature import signed_headers


@pytest.mark.parametrize(
    ("url", "origin", "target"),
    [
        ("HTTPS://Hooks.Alder.example:443", "https://hooks.alder.example", "/"),
        ("https://hooks.alder.example:8443/a?b=c", "https://hooks.alder.example:8443", "/a?b=c"),
        ("http://[fd12::1]/a", "http://[fd12::1]", "/a"),
    ],
)
def test_a_host_has_one_spelling(url, origin, target):
    assert (read_destination(url).origin, read_destination(url).target) == (origin, target)


@pytest.mark.parametrize(
    "url",
    [
        *("", "alder.example", "ftp://alder.example", "https://", "https://alder.example:0", "https://[::1"),
        *("https://alder.example@birch.example", "https://alder.example\\.birch.example", "https://älder.example"),
        *("https://alder.example/a\r\nX: y", "https://alder.example:99999", "https://2130706433", "https://127.1"),
    ],
)
def test_an_address_that_could_be_read_two_ways_is_refused(url):
    with pytest.raises(Refused):
        read_destination(url)


@pytest.mark.parametrize(
    ("addresses", "public", "internal"),
    [
        (["93.184.216.34", "2a01:4f8::1"], True, False),
        (["10.1.2.3", "192.168.0.1", "127.0.0.1", "::1", "::ffff:10.1.2.3", "fd12::1"], False, True),
        (["169.254.1.1", "::ffff:169.254.1.1", "fe80::1", "fd00:ec2::1", "100.64.0.1", "0.0.0.0"], False, False),
        (["224.0.0.1", "ff02::1", "64:ff9b::a01:203", "2002:a01:203::", "::"], False, False),
    ],
)
def test_a_host_is_called_only_on_the_network_that_it_was_allowed_on(addresses, public, internal):
    for address in addresses:
        assert (may_call(address, internal=False), may_call(address, internal=True)) == (public, internal), address


def test_the_signature_is_that_of_the_standards_own_example():
    headers = signed_headers(
        secret="whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
        message_id="msg_p5jXN8AQM9LWM0D4loKWxJek",
        timestamp=1614265330,
        body=b'{"test": 2432232314}',
    )
    assert headers["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="
