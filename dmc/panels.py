from django.urls import reverse

from cases.models import Case
from core.panel import Panel
from dmc import listings, required, selectors
from dmc.models import Advisor, Committee
from members.models import Person


def links(actor: Person) -> list[tuple[str, str]]:
    return [("Committees", reverse("dmc:committees"))] if actor.is_staff or Committee.objects.exists() else []


def case_panel(actor: Person, case: Case) -> Panel | None:
    values = {
        "concerned": required.concerned(case),
        "meetings": listings.meetings(actor, selectors.meetings(actor).filter(case=case)),
        "advice": listings.recommendations(case),
        "consultations": listings.consultations(case),
        "has_advisors": Advisor.objects.standing().filter(state=Advisor.State.APPOINTED).exists(),
    }
    relevant = values["concerned"] or values["has_advisors"] or case.meetings.exists() or case.consultations.exists()
    return Panel("dmc/panel.html", values) if relevant else None
