"""An officer and an approver at work, through the same services as people."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from auctions.models import Auction
from auctions.services import accepting, drafting, lifecycle, publishing
from cases.models import Case
from cases.services import declaring
from collateral.services import days, loading, pools
from core import approvals, uploads
from core.models import Book, Proposal, Upload
from core.tables import Options
from desk import parts
from members.imports import KINDS
from members.models import Firm, Person
from members.services import importing
from waterfall import services as waterfall


@dataclass(frozen=True)
class Staff:
    book: Book
    officer: Person
    approver: Person

    def approve(self, proposal: Proposal) -> None:
        if self.book.four_eyes:
            approvals.approve(actor=self.approver, proposal=proposal, act=parts.act(proposal.kind))

    def load(self, files: Mapping[str, bytes]) -> None:
        for kind, data in files.items():
            name = f"{kind}.csv"
            importing.run(actor=self.officer, book=self.book, kind=KINDS[kind], name=name, data=data, options=Options())

    def open_pool(self, firm: Firm, model: str, files: Mapping[str, bytes]) -> None:
        """An FCM's pool, with each client's margin called and paid."""
        pool = pools.open_pool(actor=self.officer, book=self.book, firm=firm, model=model, notice="Invented")
        for kind, data in files.items():
            loading.load(actor=self.officer, pool=pool, kind=kind, data=data)
        days.run(actor=self.officer, pool=pool, day=days.today())
        if call := pool.open_call():
            days.receive(actor=self.officer, pool=pool, amount=call.due, reference="Invented", call=call)

    def upload(self, name: str, data: bytes) -> Upload:
        return uploads.keep(actor=self.officer, file=SimpleUploadedFile(name, data))

    def declare(
        self,
        defaulter: Firm,
        *,
        reason: str,
        collateral: int,
        portfolio: bytes,
        valuations: Mapping[str, declaring.Valuation],
        rates: Mapping[str, Decimal] | None = None,
    ) -> Case:
        proposal = declaring.propose(
            actor=self.officer,
            book=self.book,
            defaulter=defaulter,
            reason=reason,
            collateral=collateral,
            upload=self.upload("portfolio.csv", portfolio),
            options=Options(),
            valuations=valuations,
            rates=rates or {},
        )
        self.approve(proposal)
        return Case.objects.get(book=self.book, defaulter=defaulter)

    def draft(
        self,
        case: Case,
        segment: str,
        *,
        expires_at: datetime,
        commences_at: datetime | None = None,
        departure: str = "",
    ) -> Auction:
        portfolio = next(each for each in case.portfolios.filter(segment=segment) if each.held)
        draft = drafting.Draft(
            unit_margin=portfolio.margin,
            commences_at=commences_at,
            expires_at=expires_at,
            accepts_at=expires_at + timedelta(minutes=30),
            settles_at=expires_at + timedelta(days=1),
            departure=departure,
        )
        return drafting.create(actor=self.officer, portfolio=portfolio, draft=draft)

    def publish(self, auction: Auction) -> Auction:
        self.approve(publishing.propose(actor=self.officer, auction=auction))
        return Auction.objects.get(pk=auction.pk)

    def accept(self, auction: Auction) -> Auction:
        self.approve(accepting.propose(actor=self.officer, auction=lifecycle.advance(auction)))
        return Auction.objects.get(pk=auction.pk)

    def finalise(self, case: Case) -> None:
        self.approve(waterfall.propose_final(actor=self.officer, case=case))
