"""What can be done to a term."""

from typing import Any

from django import forms

from dmc import fields, offices, proposal, selectors
from dmc.models import Ballot, Term
from dmc.models.membership import today
from dmc.services import electing, selecting, terms
from dmc.views.acting import Action, Actions, Fields
from members.models import Firm, Person, Role


def _for_a_firm(actor: Person, term: Term) -> bool:
    return actor.is_officer or actor.has(Role.MANAGER)


def _answer(actor: Person, term: Term) -> Fields:
    willing = {"willing": fields.yes_or_no("The firm's answer", "We volunteer", "We do not volunteer")}
    if not actor.is_officer:
        return willing
    return {"firm": forms.ModelChoiceField(proposal.eligible(proposal.figures_of(term))), **willing}


def _own_firm(service: Any) -> Any:
    return lambda *, actor, firm=None, **values: service(actor=actor, firm=firm or actor.firm, **values)


def _discretion(actor: Person, term: Term) -> Fields:
    proposed, names = selectors.proposal_for(actor, term), dict(Firm.objects.values_list("key", "name"))
    choices = {
        "leavers": fields.ticks(
            "Leaves after the first term",
            {key: names[key] for key in selecting.choosable_leavers(proposed)},
            initial=term.leavers,
            help_text="If you choose too few, those with the least volume leave.",
        ),
        "kept_back": fields.ticks(
            "Kept for another committee",
            {key: names[key] for key in (*selecting.keepable(proposed), *term.kept_back)},
            initial=term.kept_back,
            help_text="Such a firm gets a seat here only through a second call.",
        ),
    }
    offered = {name: field for name, field in choices.items() if getattr(field, "choices", None)}
    return offered | {"reason": fields.reason(help_text="It goes into the audit log.")}


def _use_discretion(*, actor: Person, term: Term, **values: Any) -> None:
    selecting.use_discretion(actor=actor, term=term, **{"leavers": term.leavers, "kept_back": []} | values)


def _has_discretion(term: Term) -> bool:
    if term.state != Term.State.SELECTING:
        return False
    proposed = proposal.propose(term)
    return bool(selecting.choosable_leavers(proposed) or selecting.keepable(proposed) or term.kept_back)


def _is_member(actor: Person, term: Term) -> bool:
    return offices.members(term).filter(person=actor).exists()


def _election(office: Ballot.Office) -> Action[Term]:
    def ballot(actor: Person, term: Term) -> Fields:
        return {"candidate": forms.ModelChoiceField(offices.members(term), widget=forms.RadioSelect)}

    return Action(
        f"elect_{office}",
        f"Vote for the {office.label}",
        lambda **values: electing.vote(office=office.value, **values),
        "Your vote is recorded.",
        who=_is_member,
        when=lambda term: not offices.election_obstacle(term, office),
        fields=ballot,
        intro="The winner needs at least half of the members, and more than anyone else. Until then you can change "
        "your vote. If the office is held, this is a vote to replace its holder.",
    )


TERM: Actions[Term] = Actions(
    "term",
    selectors.terms,
    page=lambda term: term.url,
    context=lambda term: {"subject": term},
    actions=[
        Action(
            "volunteer",
            "Answer the call for volunteers",
            _own_firm(selecting.volunteer),
            "The answer is recorded.",
            who=_for_a_firm,
            when=lambda term: term.state == Term.State.SELECTING and not term.selections.exists(),
            fields=_answer,
            intro="Volunteers are selected first, by cleared volume, and serve two terms. A firm that does not "
            "volunteer may still be appointed.",
        ),
        Action(
            "second_call",
            "Answer the second call",
            _own_firm(selecting.answer_second_call),
            "The answer is recorded.",
            who=_for_a_firm,
            when=lambda term: term.second_call_on and proposal.propose(term).second_call_is_open,
            fields=_answer,
            intro="Seats are still empty. A firm may now volunteer even if it sits on another committee, or has just "
            "sat on this one.",
        ),
        Action(
            "step",
            "Confirm",
            selecting.take_step,
            "Done. The firms concerned are told.",
            fields=lambda actor, term: {"digest": forms.CharField(widget=forms.HiddenInput)},
        ),
        Action(
            "discretion",
            "Use discretion",
            _use_discretion,
            "The proposal now reflects your choice.",
            when=_has_discretion,
            fields=_discretion,
            intro="The rules leave two things to the clearing house: who leaves after a new committee's first term, "
            "and where a firm serves if it qualifies for several committees.",
        ),
        Action(
            "refresh",
            "Take the figures afresh",
            selecting.refresh_figures,
            "The proposal now uses the latest import of activity.",
            when=lambda term: term.figures is not None and term.state == "selecting" and not term.selections.exists(),
        ),
        Action(
            "extend",
            "Extend the term",
            terms.extend,
            "The term is extended.",
            when=lambda term: term.starts_on <= today() <= term.last_day and terms.has_unfinished_matter(term),
            fields=lambda actor, term: {
                "until": fields.DayField(label="New last day"),
                "reason": fields.reason(help_text="It goes into the audit log."),
            },
            intro="The present committee sits on to finish a matter, and the next one waits.",
        ),
        *map(_election, Ballot.Office),
    ],
)
