"""The secretary signs the minutes, which freezes them."""

import hashlib

from django.db import transaction

from core import audit, clock
from core.errors import Conflict
from core.models import House
from core.rules.chain import canonical
from dmc import minutes
from dmc.models import Meeting, Minutes
from dmc.services import room
from members.access import require_officer
from members.models import Person


@transaction.atomic
def sign(*, actor: Person, meeting: Meeting, summary: str = "") -> Minutes:
    require_officer(actor)
    meeting = room.lock_in(meeting, Meeting.State.CLOSED)
    if Minutes.objects.filter(meeting=meeting).exists():
        raise Conflict("The minutes are signed already, and cannot be changed.")
    signature = f"Signed by {actor}, as secretary, at {House.get().local(clock.now())}."
    content = minutes.draft(meeting) | {"summary": summary, "signature": signature}
    digest = hashlib.sha256(canonical(content)).hexdigest()
    room.record(meeting, actor, "minutes.signed", sha256=digest)
    return Minutes.objects.create(meeting=meeting, content=content, sha256=digest, signed_by=actor)


@transaction.atomic
def hand_out(*, actor: Person, signed: Minutes) -> bytes:
    """The PDF, for someone whom a selector has let see the minutes. Each copy is logged."""
    audit.record(signed.meeting.chain, actor, "minutes.downloaded", meeting=str(signed.meeting_id))
    return minutes.as_pdf(signed)
