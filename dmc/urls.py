from django.urls import path

from dmc.views import advisors, meeting_actions, meetings, membership, room, seat_actions, term_actions

app_name = "dmc"
MEETING = "committees/meetings/<uuid:meeting_id>/"
urlpatterns = [
    path("committees/", membership.overview, name="committees"),
    path("committees/new/", membership.set_up, name="set_up"),
    path("committees/people/", membership.people, name="people"),
    path("committees/<uuid:committee_id>/", membership.committee, name="committee"),
    path("committees/<uuid:committee_id>/plan/", membership.plan, name="plan"),
    path("committees/terms/<uuid:term_id>/", membership.term, name="term"),
    *term_actions.TERM.routes(),
    path("committees/seats/<uuid:seat_id>/", membership.seat, name="seat"),
    *seat_actions.SEAT.routes(),
    path("committees/nominations/<uuid:nomination_id>/cv/", membership.cv, name="cv"),
    *seat_actions.NOMINATION.routes(),
    path("committees/advisors/", advisors.overview, name="advisors"),
    path("committees/advisors/call/", advisors.call, name="call_advisors"),
    path("committees/advisors/new/", advisors.nominate, name="nominate_advisor"),
    path("cases/<uuid:case_id>/consultations/new/", advisors.consult, name="consult"),
    *advisors.ADVISOR.routes(),
    path("committees/meetings/new/", meetings.convene, name="convene"),
    path(MEETING, room.room, name="meeting"),
    path(f"{MEETING}portfolios/<uuid:portfolio_id>/", room.portfolio, name="portfolio"),
    path(f"{MEETING}portfolios/<uuid:portfolio_id>/recommend/", meetings.recommend, name="recommend"),
    path(f"{MEETING}minutes/", meetings.minutes, name="minutes"),
    path(f"{MEETING}minutes.pdf", meetings.minutes_pdf, name="minutes_pdf"),
    *meeting_actions.MEETING.routes(),
    *meeting_actions.ATTENDANCE.routes(),
    *meeting_actions.MOTION.routes(),
    *meeting_actions.STATEMENT.routes(),
]
