"""What can be done to a seat, and to a person named for it."""

from django import forms

from core.forms import TextField
from dmc import fields, selectors, undertakings
from dmc.models import Nomination, Seat, Term
from dmc.models.membership import today
from dmc.rules import criteria, deadlines
from dmc.services import leaving, nominating, seats
from dmc.services.recording import acts_for
from dmc.views.acting import Action, Actions, Fields
from members.models import Person


def _holder(actor: Person, seat: Seat) -> bool:
    return acts_for(actor, seat.firm_ids)


def _taken(seat: Seat) -> bool:
    return seat.state == Seat.State.TAKEN


def _own_people(seat: Seat) -> forms.Field:
    return fields.PersonField(
        Person.objects.filter(firm__in=seat.firm_ids),
        help_text="Someone missing? Add them on the firm's page first. The role of viewer is enough.",
    )


def _contact(named: Nomination | None = None) -> Fields:
    return {
        "phone": forms.CharField(max_length=200, initial=named and named.phone),
        "address": forms.CharField(label="Office address", max_length=300, initial=named and named.address),
    }


def _nomination(actor: Person, seat: Seat) -> Fields:
    roles = nominating.open_roles(seat) or Nomination.Role.values
    return {
        "role": fields.one_of("As", [(role, role.capitalize()) for role in roles], initial=roles[0]),
        "person": _own_people(seat),
        **_contact(),
        "cv": forms.FileField(label="CV", help_text=criteria.CV_LIMITS),
        "met": fields.ticks("The nominee", criteria.MEMBER),
        "evidence": TextField(help_text="How the nominee meets the criteria, above all their experience."),
    }


def _decision(actor: Person, seat: Seat) -> Fields:
    return {"granted": fields.yes_or_no("Decision", "Accept", "Refuse"), "reason": fields.reason()}


def _merger(actor: Person, seat: Seat) -> Fields:
    others = Seat.objects.held().filter(terms__in=Term.objects.unexpired().filter(seats=seat)).exclude(pk=seat.pk)
    kept = forms.ModelChoiceField(others.distinct().select_related("firm"), label="Firm that keeps its seat")
    return {"kept": kept, "reason": fields.reason("What the firms said when consulted")}


SEAT: Actions[Seat] = Actions(
    "seat",
    selectors.seats,
    page=lambda seat: seat.url,
    context=lambda seat: {"subject": f"{seat.committee}: {seat.holder}"},
    actions=[
        Action(
            "confirm",
            "Confirm the appointment",
            seats.confirm,
            "The appointment is confirmed.",
            who=_holder,
            when=lambda seat: seat.state == Seat.State.APPOINTED,
            tone="primary",
        ),
        Action(
            "exemption",
            "Claim the exemption",
            seats.claim_exemption,
            "The claim has gone to the clearing house.",
            who=_holder,
            when=lambda seat: seat.state == Seat.State.APPOINTED,
            fields=lambda actor, seat: {
                "evidence": TextField(help_text="Where the firm serves, and from when to when.")
            },
            intro="A firm need not serve if, in the same term, it does like work for the same asset class at another "
            "clearing house or exchange.",
        ),
        Action(
            "decide_exemption",
            "Decide on the exemption",
            seats.decide_exemption,
            "The firm is told.",
            when=lambda seat: seat.state == Seat.State.CLAIMED,
            fields=_decision,
            intro="If you accept the evidence, the seat passes to the next firm. If not, this firm must serve.",
            tone="primary",
        ),
        Action(
            "agreement",
            "Record the agreement",
            seats.record_agreement,
            "The participation agreement is recorded.",
            who=_holder,
            when=lambda seat: _taken(seat) and seat.agreed_firm_id != seat.firm_ids[-1],
            fields=lambda actor, seat: {"signed_by": forms.CharField(max_length=200, help_text="Name and position.")},
            intro="Record that the participation agreement is signed. No nominee can be accepted before that.",
            tone="primary",
        ),
        Action(
            "nominate",
            "Nominate",
            nominating.nominate,
            "The nomination has gone to the clearing house.",
            who=_holder,
            when=lambda seat: _taken(seat) and nominating.open_roles(seat),
            fields=_nomination,
            intro="Invitations go to the nominee's own mail address. Someone who sits in a meeting cannot bid in its "
            "case, so do not name your only bidder.",
            tone="primary",
        ),
        Action(
            "compliance",
            "Name the compliance officer",
            seats.name_compliance_officer,
            "They will be told of each meeting.",
            who=_holder,
            fields=lambda actor, seat: {"person": _own_people(seat)},
            intro="This person is told the time and place of each meeting, and never its subject.",
        ),
        Action(
            "report",
            "Report a change",
            seats.report,
            "The clearing house is told.",
            who=lambda actor, seat: _holder(actor, seat) and not actor.is_staff,
            fields=lambda actor, seat: {"reason": TextField(label="What has changed")},
            intro="Tell the clearing house at once if your person no longer meets a criterion, or if your firm merges "
            "with another on this committee.",
        ),
        Action(
            "substitution",
            "Ask for a substitution",
            seats.request_substitution,
            "The request has gone to the clearing house.",
            who=_holder,
            when=lambda seat: _taken(seat) and not seat.affiliate_id and seat.firm.clients.exists(),
            fields=lambda actor, seat: {
                "affiliate": forms.ModelChoiceField(seat.firm.clients.all()),
                "starts_on": fields.DayField(label="From", initial=deadlines.earliest_substitution(today())),
            },
            intro="A client that belongs to the firm's own group can take the seat, on a month's notice. The firm "
            "stays responsible for it.",
        ),
        Action(
            "decide_substitution",
            "Decide on the substitution",
            seats.decide_substitution,
            "The firm is told.",
            when=lambda seat: seat.affiliate_id and not seat.affiliate_accepted,
            fields=_decision,
            intro="Check that the two firms are affiliates. A refusal needs a good reason.",
            tone="primary",
        ),
        Action(
            "merger",
            "End on a merger",
            seats.merge,
            "The seat is vacant. The term's page proposes the next firm.",
            when=_taken,
            fields=_merger,
            intro="This seat ends. The other firm's member stays, and its deputy is removed.",
            tone="danger",
        ),
    ],
)


def _self(actor: Person, named: Nomination) -> bool:
    return actor.pk == named.person_id


def _firm(actor: Person, named: Nomination) -> bool:
    return _holder(actor, named.seat)


def _accepted(named: Nomination) -> bool:
    return named.state == Nomination.State.ACCEPTED


def _staying(named: Nomination) -> bool:
    return _accepted(named) and not (named.leaving_at or named.ends_at)


_REMOVALS = [
    *((value, f"{label} (five days' notice)") for value, label in leaving.WithNotice.choices),
    *((value, f"{label} (at once)") for value, label in leaving.AtOnce.choices),
]
NOMINATION: Actions[Nomination] = Actions(
    "nomination",
    selectors.nominations,
    page=lambda named: named.seat.url,
    context=lambda named: {"subject": f"{named.person}, {named.role} for {named.seat.holder}"},
    actions=[
        Action(
            "accept",
            "Accept",
            nominating.accept,
            "The nominee is accepted.",
            when=lambda named: not _accepted(named),
            tone="primary",
        ),
        Action(
            "reject",
            "Reject",
            nominating.reject,
            "The firm is told.",
            when=lambda named: not _accepted(named),
            fields=lambda actor, named: {"unmet": fields.ticks("Not met", criteria.MEMBER), "reason": fields.reason()},
            intro="The firm has five business days to name someone else. If this is the second rejection in a row for "
            "the role, it loses the seat instead.",
            tone="danger",
        ),
        Action(
            "withdraw",
            "Withdraw",
            nominating.withdraw,
            "The nomination is withdrawn.",
            who=_firm,
            when=lambda named: not _accepted(named),
            intro="Take the nomination back, to correct it or to name someone else. This is not a rejection.",
        ),
        Action(
            "undertaking",
            "Give the undertaking",
            nominating.give_undertaking,
            "Your undertaking is recorded.",
            who=_self,
            when=lambda named: not named.undertaking_at,
            intro=undertakings.CONFIDENTIALITY,
            tone="primary",
        ),
        Action(
            "contact",
            "Change contact details",
            nominating.update_contact,
            "The details are changed.",
            who=lambda actor, named: _self(actor, named) or _firm(actor, named),
            fields=lambda actor, named: _contact(named),
            intro="People change their mail address themselves, on their account page.",
        ),
        Action(
            "resign",
            "Resign",
            leaving.resign,
            "The resignation is recorded. It takes effect only once a successor is accepted.",
            who=lambda actor, named: _self(actor, named) or actor.is_officer,
            when=_staying,
            fields=lambda actor, named: {
                "leaves_on": fields.DayField(label="From", initial=today() + deadlines.RESIGNATION_NOTICE)
            },
            intro="A resignation needs 30 days' notice, and takes effect only once a successor is accepted.",
        ),
        Action(
            "recall",
            "Replace",
            leaving.recall,
            "Now nominate a successor.",
            who=_firm,
            when=_staying,
            fields=lambda actor, named: {
                "reason": fields.reason("The important reason", "Staff and the person read it.")
            },
            intro="A firm may remove its person only for an important reason that lies in that person. They serve "
            "until a successor is accepted.",
        ),
        Action(
            "left",
            "Has left the firm",
            leaving.left_firm,
            "The membership has ended. A successor is needed.",
            who=_firm,
            when=_accepted,
            intro="Someone who no longer works for the firm or an affiliate is removed at once.",
        ),
        Action(
            "warn",
            "Warn",
            leaving.warn,
            "The person and the firm are told.",
            when=_accepted,
            fields=lambda actor, named: {
                "reason": fields.reason("The breach"),
                "remedy_by": fields.DayField(label="To be remedied by"),
            },
            intro="Give written notice of a breach, and ask the firm to direct its employee to remedy it.",
        ),
        Action(
            "suspend",
            "Suspend",
            leaving.suspend,
            "The person is suspended.",
            when=lambda named: _accepted(named) and not named.suspended,
            fields=lambda actor, named: {
                "ground": fields.one_of("Ground", leaving.SUSPENSION),
                "reason": fields.reason(),
            },
            intro="The person loses access to every meeting at once. A suspended member's deputy may sit.",
        ),
        Action(
            "reinstate",
            "Lift the suspension",
            leaving.reinstate,
            "The person serves again.",
            when=lambda named: named.suspended,
            fields=lambda actor, named: {"reason": fields.reason()},
            intro="The person serves again at once.",
        ),
        Action(
            "remove",
            "Remove",
            leaving.remove,
            "The person and the firm are told.",
            when=_accepted,
            fields=lambda actor, named: {"ground": fields.one_of("Ground", _REMOVALS), "reason": fields.reason()},
            intro="The firm keeps its seat, and must nominate a successor.",
            tone="danger",
        ),
    ],
)
