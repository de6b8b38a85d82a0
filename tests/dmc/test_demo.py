from drills.committee import seat_and_convene
from members.models import Person, Role


def test_the_chair_of_a_small_demo_can_open_the_waiting_meeting(cast):
    """Four firms trade swaps and one of them has defaulted, so two more must be invented."""
    chair = cast.person("chair", "Alder", Role.VIEWER)
    meeting = seat_and_convene(officer=cast.officer, chair=chair, case=cast.case)
    client = cast.browser(chair)
    assert "It waits for you to open it" in client.get("/").text
    assert "Default of Dogwood" in client.post(f"{meeting.url}open/", follow=True).text
    assert {each.firm.key for each in cast.auction.participants.filter(invited=True)} == {"Alder", "Birch", "Cedar"}
    assert not Person.objects.filter(username__startswith="bidder").exists()
