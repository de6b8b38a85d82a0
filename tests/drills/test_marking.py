"""A drill is unmistakable: follow its links as people would, and read its mail."""

import html
import re
from urllib.parse import urljoin

from core import notices
from drills import library
from drills.services import unattended
from drills.services.starting import Seat, Setup

# What all books share, and blank templates.
SHARED = re.compile(r"^/(drills/$|members/|verify/)|\?template")
# A table's other forms come from the same code as its CSV.
ALIKE = re.compile(r"xlsx|sort")


def unmarked(browser, start):
    """Visits one address of each shape."""
    waiting, seen, found = [start], set(), []
    while waiting:
        address = waiting.pop()
        shape = re.sub(r"[0-9a-f-]{36}|\d+|(?<=download=).*", "", address)
        if shape in seen or SHARED.search(address) or ALIKE.search(address):
            continue
        seen.add(shape)
        answer = browser.get(address, follow=True)
        if "html" not in answer["Content-Type"]:
            found += [] if "DRILL" in answer.get("Content-Disposition", "") else [address]
        elif "DRILL. No real default has happened" not in answer.text:
            found.append(address)
        else:
            links = re.findall(r'<a [^>]*href="([/?][^"#]*)', answer.text.partition("<main")[2])
            waiting += [urljoin(address, html.unescape(link)) for link in links]
    return found, len(seen)


def test_every_page_file_and_mail_of_a_drill_is_marked(cast, mailoutbox):
    setup = Setup(source=library.ready("porting"), members=3, seats=[Seat(cast.firms["Alder"])])
    drill = unattended.play(actor=cast.officer, setup=setup, start=cast.clock.now)
    for person, at_least in ((cast.officer, 25), (cast.alder, 8)):
        found, visited = unmarked(cast.browser(person), drill.address)
        assert (found, visited >= at_least) == ([], True)
    notices.mail_due()
    assert {(mail.subject[:5], mail.body[:16]) for mail in mailoutbox} == {("DRILL", "This is a drill.")}
