from django.urls import reverse

from core.models import AuditEntry
from dmc.models import Advisor, Attendance
from dmc.services import deliberating
from dmc.views.advisors import ADVISOR
from dmc.views.meeting_actions import ATTENDANCE, MEETING, MOTION, STATEMENT
from dmc.views.seat_actions import NOMINATION, SEAT
from dmc.views.term_actions import TERM


def test_no_act_is_open_to_a_rival_or_an_auditor_and_nonsense_changes_nothing(world, cast):
    term = world.sitting("Alder", "Birch")
    world.open("alder_member", "birch_member")
    chair = world.who("alder_member")
    rows = [
        (TERM, term),
        (SEAT, world.seat("Alder")),
        (NOMINATION, world.named("alder_member")),
        (ADVISOR, Advisor.objects.create(group_id="IRS", firm=chair.firm, person=chair, phone="1")),
        (MEETING, world.meeting),
        (ATTENDANCE, Attendance.objects.get(person=chair)),
        (MOTION, world.move("alder_member")),
        (
            STATEMENT,
            deliberating.remark(actor=chair, meeting=world.meeting, speaker=chair, text="x", is_statement=True),
        ),
    ]
    officer, member, auditor, rival = map(cast.browser, (cast.officer, chair, cast.auditor, cast.cedar))
    plausible = {"text": "x", "choice": "for", "in_favour": "yes"}
    entries = AuditEntry.objects.count()
    for actions, row in rows:
        for action in actions.actions:
            url = reverse(f"dmc:{actions.kind}_{action.slug}", args=[row.pk])
            assert rival.post(url, plausible).status_code in (403, 404), url
            assert auditor.post(url, plausible).status_code in (302, 403, 404), url
            client, actor = (officer, cast.officer) if action.who(cast.officer, row) else (member, chair)
            if action.who(actor, row) and (names := action.fields(actor, row)):
                assert client.post(url, dict.fromkeys(names, "9" * 30 + "\0")).status_code == 400, url
    assert AuditEntry.objects.count() == entries


def test_a_committee_on_swaps_is_not_asked_for_a_spread_that_no_auction_of_swaps_has(world, cast):
    world.sitting("Alder", "Birch")
    world.open("alder_member", "birch_member")
    address = reverse("dmc:recommend", args=[world.meeting.pk, cast.case.portfolios.get().pk])
    form = cast.browser(world.who("alder_member")).get(address).context["form"]
    assert list(form.fields) == ["text", "hedge", "units", "window_minutes", "distance"]
