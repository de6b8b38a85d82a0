from tests.access.table import (
    CHAIR,
    FIRMS,
    MANAGER,
    MANAGERS,
    OFFICER,
    SIGNED_IN,
    STAFF,
    api,
    button,
    form,
    page,
    socket,
)

HOLDER = OFFICER | MANAGER
IN_THE_ROOM = STAFF | CHAIR


def acts(kind, who, *names, **more):
    return [form(f"dmc:{kind}_{name}", who, **more) for name in names]


def buttons(kind, who, *names, **more):
    return [button(f"dmc:{kind}_{name}", who, **more) for name in names]


ROWS = [
    page("dmc:committees", SIGNED_IN, names_firms=True),
    page("dmc:committee", STAFF | FIRMS, names_firms=True),
    page("dmc:term", STAFF | FIRMS, names_firms=True),
    page("dmc:people", STAFF),
    *(form(f"dmc:{name}", OFFICER) for name in ("set_up", "plan", "call_advisors", "consult", "convene")),
    *acts("term", OFFICER | MANAGERS, "volunteer", "second_call"),
    *acts("term", OFFICER, "step", "discretion", "refresh", "extend"),
    *acts("term", CHAIR, "elect_chair", "elect_deputy_chair"),
    page("dmc:seat", STAFF | MANAGER | CHAIR),
    *acts("seat", HOLDER, "confirm", "exemption", "agreement", "nominate", "compliance", "substitution"),
    *acts("seat", OFFICER, "decide_exemption", "decide_substitution", "merger"),
    *acts("seat", MANAGER, "report"),
    page("dmc:cv", STAFF | MANAGER | CHAIR),
    *acts("nomination", OFFICER, "accept", "reject", "warn", "suspend", "reinstate", "remove"),
    *acts("nomination", HOLDER, "recall", "left", "withdraw"),
    *acts("nomination", CHAIR, "undertaking"),
    *acts("nomination", HOLDER | CHAIR, "contact"),
    *acts("nomination", OFFICER | CHAIR, "resign"),
    page("dmc:advisors", SIGNED_IN),
    form("dmc:nominate_advisor", OFFICER | MANAGERS),
    *acts("advisor", OFFICER, "decide"),
    *acts("advisor", CHAIR, "undertaking"),
    *acts("advisor", HOLDER | CHAIR, "end"),
    page("dmc:meeting", IN_THE_ROOM),
    page("dmc:portfolio", IN_THE_ROOM),
    form("dmc:recommend", IN_THE_ROOM),
    form("dmc:minutes", IN_THE_ROOM, post=OFFICER, meeting="past_meeting", body={"summary": "Again."}),
    page("dmc:minutes_pdf", IN_THE_ROOM, meeting="past_meeting"),
    *acts("meeting", OFFICER, "close", "paper", "attendee", "outsider", "stand_in", "cancel"),
    *buttons("meeting", CHAIR, "undertaking", "open", "move", body={"text": "So."}),
    *buttons("meeting", OFFICER | CHAIR, "remark", "statement", body={"text": "So.", "speaker": "chair"}),
    *acts("attendance", OFFICER | CHAIR, "present", "absent"),
    *buttons("motion", CHAIR, "vote", "close", "cast", body={"choice": "for", "in_favour": "yes"}),
    *buttons("motion", OFFICER | CHAIR, "withdraw"),
    *buttons("statement", CHAIR, "refer", "deliver", statement="draft_statement"),
    socket("ws/meetings/<uuid:meeting_id>/", IN_THE_ROOM),
    api("committees", get=SIGNED_IN, names_firms=True),
    api("meetings", get=SIGNED_IN, post=OFFICER, body={"committee": "committee", "case": "case"}),
    api("advisors", get=SIGNED_IN),
    api("advisor_calls", post=OFFICER),
    api("consultations", get=STAFF, post=OFFICER, body={"advisor": "advisor"}),
    api("meeting", get=IN_THE_ROOM),
    api("meeting_cancel", post=OFFICER),
    api("meeting_attendance", post=OFFICER | CHAIR, body={"person": "alder_member"}),
    api("meeting_open", post=CHAIR),
    api("meeting_close", post=OFFICER),
    api("meeting_motions", post=CHAIR),
    api("meeting_minutes", get=IN_THE_ROOM, post=OFFICER, meeting="past_meeting"),
    *(api(f"motion_{name}", post=CHAIR) for name in ("votes", "close", "casting_vote")),
]
