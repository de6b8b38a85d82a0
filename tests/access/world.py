"""One of everything, built once: Elm's default is over, and Dogwood's is at its busiest."""

from datetime import timedelta
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.rules.quote import Quote
from auctions.services import confirming
from cases.services.declaring import Valuation
from collateral.rules.pool import WITH_EXCESS
from collateral.services import excess, pools
from core import uploads
from core.models import ImportJob
from dmc.rules import criteria
from dmc.services import advisors, attending, deliberating, signing
from drills import library
from drills.services import starting
from members.models import FIRM_ROLES, Firm, Group, Role
from members.services import firms, invitations, links, people
from sales.services import hedging
from tests.collateral.support import Fcm
from tests.dmc.support import World as Committees
from tests.recovery.support import use
from tests.sales.support import BUND, ask, pick, quote
from tests.support.cast import FILES, PORTFOLIO, Cast, euros, millions
from tests.waterfall.support import POSITIONS, another_default, pay
from webhooks import services as webhooks

SEALED = ("73519246", "97.8137")
"""The digits of Alder's open bid and of its open quote."""
MORE_TRADES = f"""FX-1,FX,EURUSD,Forward,Buy,400000000,EUR,
EQ-1,EQUITY,,Index future,Buy,1000,EUR,
B-1,BONDS,CORE,{BUND},Buy,10000000,EUR,
US-1,IRS,USD,5y swap,Pay,100000000,EUR,
"""


class OwnPool(Fcm):
    """Alder as an FCM."""

    def __init__(self, cast, manager):
        self.cast, self.officer, self.manager, self.references = cast, cast.officer, manager, iter(range(9))
        self.pool = pools.open_pool(
            actor=cast.officer, book=cast.book, firm=manager.firm, model=WITH_EXCESS, notice="Of 1 March"
        )
        self.load("clients", b"client,name\nKite,Kite Pension\n")
        self.margins(Kite=10)


class World:
    def __init__(self, clock):
        self.cast, self.ids = Cast(clock), {}
        self.committees = Committees(self.cast)
        for furnish in (
            self.add_people,
            self.add_own_things,
            self.add_pools,
            self.add_past_case,
            self.add_live_case,
            self.add_committee,
            self.add_auctions,
            self.add_other_exits,
            self.add_drill,
        ):
            furnish()
        self.sessions = {name: self.cast.browser(p).session.session_key for name, p in self.people.items()}
        self.tokens = {name: self.cast.token(person) for name, person in self.people.items()}
        self.name(token=self.people["bidder"].tokens.get())

    def name(self, **rows):
        self.ids |= {name: row.pk for name, row in rows.items()}

    def add_people(self):
        cast = self.cast
        client = firms.add_client(actor=cast.officer, member=cast.firms["Alder"], name="Fern")
        self.people = {role: cast.person(f"only-{role}", None, role) for role in ("administrator", "officer")} | {
            "approver": cast.approver,
            "auditor": cast.auditor,
            "manager": cast.person("manager", "Alder", Role.MANAGER),
            "bidder": cast.alder,
            "viewer": cast.person("viewer", "Alder", Role.VIEWER),
            "chair": cast.person("alder_member", "Alder", Role.VIEWER),
            "rival": cast.person("rival", "Birch", *FIRM_ROLES),
            "client": cast.person("client", "Fern", *FIRM_ROLES),
            "outsider": cast.person("outsider", None),
        }
        self.colleague = cast.person("colleague", "Alder", Role.BIDDER)
        new = people.add_to_firm(
            actor=cast.officer, firm=cast.firms["Alder"], details=people.Details("new", "New"), roles=[Role.VIEWER]
        )
        invitation = invitations.propose(actor=cast.officer, people=[new])
        cast.staff.approve(invitation)
        waiting = people.propose_staff(
            actor=cast.officer, details=people.Details("next", "Next"), roles=[Role.AUDITOR], new=True
        )
        alder = cast.firms["Alder"]
        self.name(firm=alder, member=alder, client_firm=client, person=self.colleague, people=self.colleague)
        self.name(chair=self.people["chair"], invitation=invitation, proposal=waiting, book=cast.book)
        new.refresh_from_db()
        self.ids["uidb64"], self.ids["link"] = links.address(new).split("/")[-3:-1]

    def add_own_things(self):
        """Everyone has an upload, so that it is their role that is tested. `import` is the officer's alone."""
        kept = {
            name: uploads.keep(actor=person, file=SimpleUploadedFile("table.csv", FILES["contributions"]))
            for name, person in self.people.items()
        }
        self.ids["upload"] = {name: each.pk for name, each in kept.items()} | {"stranger": kept["officer"].pk}
        job = {"book": self.cast.book, "kind": "contributions", "options": {}, "dry_run": True}
        self.ids["import"] = ImportJob.objects.create(upload=kept["officer"], **job).pk
        # Its host is never allowed, so nothing is sent to it.
        endpoint, _ = webhooks.add(actor=self.people["manager"], name="Pricing", url="https://hooks.invalid/in")
        self.name(endpoint=endpoint, host=endpoint.host)

    def add_pools(self):
        own = OwnPool(self.cast, self.people["manager"])
        run = own.run()
        call = own.pool.open_call()
        own.pay()
        own.receive(millions(5))
        report = own.report(Kite=10)
        withdrawal = excess.ask(actor=own.manager, pool=own.pool, amount=millions(1))
        self.name(pool=own.pool, run=run, pool_day=run, call=call, report=report)
        self.name(withdrawal=withdrawal, pool_withdrawal=withdrawal)
        self.defaulters_pool = Fcm(self.cast).funded()

    def add_past_case(self):
        case = another_default(self.cast, "Elm", loss=100, birch=-110)
        self.cast.staff.finalise(case)
        allocation, auction = case.allocations.get(), case.auctions.get()
        payment = pay(self.cast, case, "Alder", "replenishment", euros(1))
        self.name(past_case=case, allocation=allocation, payment=payment, past_auction=auction)
        self.name(past_bid=auction.bids.get(firm__key="Alder"))
        self.ids["statement"] = allocation.pk

    def add_live_case(self):
        cast, segments = self.cast, ("IRS/EUR", "IRS/USD", "FX/EURUSD", "EQUITY", "BONDS/CORE")
        cast.case = cast.staff.declare(
            cast.firms["Dogwood"],
            reason="It missed a margin call.",
            collateral=millions(20),
            portfolio=PORTFOLIO + MORE_TRADES.encode(),
            valuations={segment: Valuation("EUR", 0, millions(50)) for segment in segments},
        )
        self.portfolios = {each.segment: each for each in cast.case.portfolios.all()}
        self.name(case=cast.case, portfolio=self.portfolios["IRS/USD"])

    def add_committee(self):
        cast, dmc, chair = self.cast, self.committees, self.people["chair"]
        term = dmc.sitting("Alder", "Cedar", "Fir")
        past = dmc.meeting
        dmc.open("alder_member", "cedar_member", "fir_member")
        attending.close(actor=cast.officer, meeting=past)
        signing.sign(actor=cast.officer, meeting=past, summary="Nothing was decided.")
        del dmc.meeting
        meeting = dmc.meeting
        dmc.open("alder_member", "cedar_member", "fir_member")
        deliberating.remark(actor=chair, meeting=meeting, speaker=chair, text="We agree.", is_statement=True)
        group = Group.objects.get(code="IRS")
        advisors.call_for(actor=cast.officer, group=group)
        advisor = advisors.nominate(actor=cast.officer, group=group, person=chair, phone="1", met=criteria.ADVISOR)
        self.name(committee=term.committee, term=term, seat=dmc.seat("Alder"), nomination=dmc.named("alder_member"))
        self.name(meeting=meeting, past_meeting=past, attendance=meeting.attendance.get(person=chair), advisor=advisor)
        self.name(motion=dmc.move("alder_member"), draft_statement=meeting.remarks.get(is_statement=True))

    def add_auctions(self):
        cast, alder = self.cast, Firm.objects.filter(key="Alder")
        bid = cast.bid(cast.alder, euros(f"-{SEALED[0]}"))
        expiry = cast.clock.now + timedelta(hours=1)
        second = cast.staff.publish(cast.staff.draft(cast.case, "FX/EURUSD", expires_at=expiry))
        alder.update(bids_need_second_person=True)
        self.colleague.refresh_from_db()
        pending = confirming.submit(
            actor=self.colleague,
            auction=second,
            quotes=[Quote(1, euros(f"-{SEALED[0]}"))],
            key="k",
            received_at=cast.clock.now,
        )
        alder.update(bids_need_second_person=False)
        self.name(auction=cast.auction, bid=bid, receipt=bid, second_auction=second, pending=pending)

    def add_other_exits(self):
        cast = self.cast
        measure = use(cast, self.portfolios["EQUITY"], "tear-up", POSITIONS)
        sale = ask(cast, self.portfolios["BONDS/CORE"], pick(BUND, settlement="100"))
        offer = quote(cast, cast.alder, sale, SEALED[1])
        hedge = hedging.record(
            actor=cast.officer,
            portfolio=self.portfolios["IRS/USD"],
            reference="H-1",
            counterparty="A dealer",
            product="5y swap",
            side="Receive",
            quantity=Decimal(1000),
            paid=0,
            margin_before=millions(50),
            margin_after=millions(40),
            joins=False,
        )
        transfer = self.defaulters_pool.offer()
        self.name(measure=measure, recovery_measure=measure, sale=sale, offer=offer, hedge=hedge)
        self.name(transfer=transfer, porting_offer=transfer, client=transfer.client)

    def add_drill(self):
        seats = [starting.Seat(self.cast.firms["Alder"])]
        setup = starting.Setup(source=library.ready("swaps"), members=3, seats=seats)
        drill = starting.start(actor=self.cast.officer, setup=setup)
        self.name(drill=drill, follow_up=drill.follow_ups.create(action="Ring the members sooner."))
