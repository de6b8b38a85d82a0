import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from auctions.models import Auction
from tests.dmc.support import AGENDA
from tests.support.browser import press


def test_a_meeting_of_four_with_a_deputy_and_a_casting_vote_ends_in_an_auction(live, world, cast, browse):
    world.sitting("Alder", "Birch", "Cedar", "Fir")
    room = world.meeting.url
    world.arrive("birch_member", "cedar_member")
    chair, deputy = browse(live, "alder_member"), browse(live, "fir_deputy")
    press(chair, "Go to the room")
    deputy.goto(room)
    expect(deputy.get_by_text("You are on standby")).to_be_visible()
    chair.look("room-before")

    world.excuse("fir_member")
    press(deputy, "I am here")
    expect(deputy.get_by_text("You are recorded as present")).to_be_visible()
    expect(deputy.get_by_text(AGENDA)).to_be_hidden()
    press(chair, "Open the meeting")
    expect(deputy.get_by_text(AGENDA)).to_be_visible()

    deputy.get_by_label("Raise a matter").fill("The long end is thin.")
    press(chair, "Recommend")
    chair.get_by_label("Units").fill("1")
    chair.get_by_label("Window").fill("90")
    press(chair, "Put it to the vote")
    expect(deputy.get_by_role("button", name="Vote against")).to_be_visible()
    press(deputy, "Add to the minutes")  # what was typed has outlived the update
    expect(chair.get_by_text("The long end is thin.")).to_be_visible()
    press(deputy, "Vote against")
    expect(chair.get_by_text("1 Fir_Deputy")).to_be_visible()
    chair.look("room-voting")

    expect(deputy.get_by_text("Your vote: against")).to_be_visible()
    deputy.goto("about:blank")
    motion = world.meeting.motions.get()
    world.vote(motion, birch_member="for", cedar_member="against")
    expect(chair.get_by_text("Waiting for Alder_Member.")).to_be_visible()
    press(chair, "Vote for")
    expect(chair.get_by_text("The vote is tied.")).to_be_visible()
    deputy.goto(room)
    expect(deputy.get_by_text("The vote is tied. The chair has the casting vote. Your vote: against.")).to_be_visible()
    press(chair, "Casting vote for")
    expect(deputy.get_by_text("Carried on the casting vote of Alder_Member, with 4 taking part.")).to_be_visible()
    deputy.close()

    officer = browse(live, "officer")
    officer.goto(room)
    officer.look("room-secretary")
    press(officer, "Set up the auction from this")
    officer.look("prefilled")
    officer.locator("main form button.primary").click()
    expect(officer.locator(f'a[href="{motion.url}"]').first).to_be_visible()
    auction = Auction.objects.get()
    assert (auction.recommendation, auction.units, auction.departure) == (str(motion.pk), 1, "")
    assert (auction.expires_at - (auction.commences_at or cast.clock.now)).total_seconds() == 90 * 60

    world.declare("Alder")
    expect(chair.get_by_text(AGENDA)).to_be_hidden()


def test_a_default_closes_its_peoples_sockets_and_prompts_the_rest(live, world, cast):
    world.sitting("Alder", "Birch")
    url = f"{live.replace('http', 'ws')}/ws/meetings/{world.meeting.pk}/"

    def listen(person):
        return connect(url, additional_headers=cast.token(person), proxy=None)

    with pytest.raises(InvalidStatus):
        listen(cast.birch)
    with listen(world.who("alder_member")) as alder, listen(world.who("birch_member")) as birch:
        assert "server_time" in alder.recv(10) and "server_time" in birch.recv(10)
        world.declare("Alder")
        assert "server_time" in birch.recv(10)
        with pytest.raises(ConnectionClosed):
            while True:
                alder.recv(10)
