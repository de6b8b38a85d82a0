"""Market advisors and their consultations (DMC Rules 7)."""

from collections.abc import Collection

from django.db import transaction
from django.urls import reverse

from cases.models import Case
from cases.services.losses import lock_open
from core import audit, live
from core.errors import Conflict, Forbidden, Refused
from dmc import proposal
from dmc.models import Advisor, AdvisorCall, Consultation
from dmc.rules import criteria
from dmc.services.recording import acts_for, lock_membership, require_acts_for, tell, tell_managers, tell_officers
from dmc.services.seats import require_reachable
from members.access import require_officer
from members.models import Firm, Group, Person


@transaction.atomic
def call_for(*, actor: Person, group: Group) -> None:
    require_officer(actor)
    lock_membership()
    if not AdvisorCall.objects.get_or_create(group=group)[1]:
        raise Conflict(f"Firms can nominate advisors for {group.code} already.", field="group")
    audit.record(audit.HOUSE, actor, "advisors.called_for", group=group.code)
    tell_managers(
        proposal.eligible(proposal.current_figures([group.code])).values_list("pk", flat=True),
        f"Your firm may nominate market advisors for {group.code}",
        "A market advisor is someone whom the clearing house may consult, alone, in a default.",
        reverse("dmc:advisors"),
    )


@transaction.atomic
def nominate(*, actor: Person, group: Group, person: Person, phone: str, met: Collection[str]) -> Advisor:
    lock_membership()
    firm = (person.firm.clears_through or person.firm) if person.firm else Firm()
    require_acts_for(actor, [firm.pk])
    require_reachable(person, [firm.pk, person.firm_id])
    if not AdvisorCall.objects.filter(group=group).exists():
        raise Conflict(f"The clearing house has not asked for advisors for {group.code}.", field="group")
    if not proposal.eligible(proposal.current_figures([group.code])).filter(pk=firm.pk).exists():
        raise Conflict(f"{firm} is not eligible in {group.code}: that takes a licence and a trade.", field="group")
    if not set(criteria.ADVISOR) <= set(met):
        raise Refused("An advisor must meet all three criteria.", field="met")
    if Advisor.objects.standing().filter(group=group, person=person).exists():
        raise Conflict(f"{person} is named for {group.code} already.", field="person")
    advisor = Advisor.objects.create(group=group, firm=firm, person=person, phone=phone)
    _move(actor, advisor, Advisor.State.NOMINATED)
    tell_officers(f"{firm} has nominated a market advisor", "Accept or reject the nominee.", reverse("dmc:advisors"))
    return advisor


@transaction.atomic
def decide(*, actor: Person, advisor: Advisor, accepted: bool) -> None:
    """The clearing house need give no reason."""
    require_officer(actor)
    if _lock(advisor).state != Advisor.State.NOMINATED:
        raise Conflict("This nomination is decided already.")
    _move(actor, advisor, Advisor.State.ACCEPTED if accepted else Advisor.State.REJECTED)
    _tell(advisor, "is accepted, and serves from giving the undertaking" if accepted else "is not accepted")


@transaction.atomic
def give_undertaking(*, actor: Person, advisor: Advisor) -> None:
    if actor != advisor.person:
        raise Forbidden("Only the person themselves can give their undertaking.")
    if _lock(advisor).state != Advisor.State.ACCEPTED:
        raise Conflict("No undertaking is due: the nomination is not yet accepted, or you have given it.")
    _move(actor, advisor, Advisor.State.APPOINTED)


@transaction.atomic
def end(*, actor: Person, advisor: Advisor) -> None:
    """The advisor, their firm or the clearing house may end it, without notice or reason."""
    if actor != advisor.person and not acts_for(actor, [advisor.firm_id]):
        raise Forbidden("This is for the advisor, their firm's manager or an officer.")
    _move(actor, _lock(advisor), Advisor.State.ENDED)
    _tell(advisor, "no longer serves")


@transaction.atomic
def consult(*, actor: Person, case: Case, advisor: Advisor, note: str) -> Consultation:
    """Record a consultation. Each advisor is consulted separately, and only staff see the note."""
    require_officer(actor)
    case = lock_open(case)
    if not Advisor.objects.standing().filter(pk=advisor.pk, state=Advisor.State.APPOINTED).exists():
        raise Conflict(f"{advisor.person} is not an appointed advisor.", field="advisor")
    audit.record(case.chain, actor, "advisor.consulted", person=advisor.person.username, group=advisor.group_id)
    live.changed(live.STAFF)
    return Consultation.objects.create(case=case, advisor=advisor, note=note, by=actor)


def _lock(advisor: Advisor) -> Advisor:
    lock_membership()
    if found := Advisor.objects.standing().filter(pk=advisor.pk).first():
        return found
    raise Conflict(f"{advisor.person} is no longer named as an advisor.")


def _move(actor: Person, advisor: Advisor, state: str) -> None:
    Advisor.objects.filter(pk=advisor.pk).update(state=state)
    audit.record(audit.HOUSE, actor, f"advisor.{state}", person=advisor.person.username, group=advisor.group_id)
    live.changed(live.STAFF, live.firm_topic(advisor.firm_id))


def _tell(advisor: Advisor, news: str) -> None:
    notice = (f"Market advisor for {advisor.group_id}", f"{advisor.person} {news}.", reverse("dmc:advisors"))
    tell_managers([advisor.firm_id], *notice)
    tell([advisor.person], *notice)
