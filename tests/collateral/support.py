"""Dogwood as an FCM. Heron, Ibis and Jay have margins of 30m, 10m and 20m; Jay's back-up is Alder."""

from datetime import timedelta
from functools import cached_property
from itertools import count

from collateral import accounts
from collateral.rules.pool import WITHOUT_EXCESS
from collateral.rules.report import Line
from collateral.services import days, loading, period, pools, reports, transfers
from members.models import Role
from tests.support.cast import millions

CLIENTS = b"client,name,backup\nHeron,Heron Pension,\nIbis,Ibis Fund,Birch\nJay,Jay Insurance,Alder\n"
MARGINS = b"client,margin\nHeron,30000000\nIbis,10000000\nJay,20000000\n"
POSITIONS = b"""client,trade,group,bucket,product,side,notional,value,margin,Fixed rate
Heron,C-3,IRS,EUR,10y swap,Pay,300000000,-5000000,30000000,2.40%
Ibis,C-1,IRS,EUR,5y swap,Receive,200000000,1000000,10000000,2.15%
Jay,C-2,IRS,EUR,20y swap,Pay,100000000,2000000,20000000,2.55%
"""


class Fcm:
    """`manager` acts for Dogwood, and `receiver` for Alder."""

    def __init__(self, cast, model=WITHOUT_EXCESS, **terms):
        self.cast, self.officer, self.references = cast, cast.officer, count()
        self.pool = pools.open_pool(
            actor=cast.officer, book=cast.book, firm=cast.firms["Dogwood"], model=model, notice="Of 1 March", **terms
        )
        self.manager = cast.person("dora", "Dogwood", Role.MANAGER)
        self.receiver = cast.person("alma", "Alder", Role.MANAGER)
        self.load("clients", CLIENTS)
        self.load("margins", MARGINS)
        self.load("positions", POSITIONS)

    @property
    def held(self):
        self.pool.refresh_from_db()
        return accounts.holdings(self.pool)

    def load(self, kind, data):
        return loading.load(actor=self.officer, pool=self.pool, kind=kind, data=data)

    def margins(self, **amounts):
        rows = "".join(f"{client},{amount * 10**6}\n" for client, amount in amounts.items())
        self.load("margins", f"client,margin\n{rows}".encode())

    def receive(self, amount, call=None):
        reference = f"R{next(self.references)}"
        return days.receive(actor=self.officer, pool=self.pool, amount=amount, reference=reference, call=call)

    def pay(self, amount=None):
        call = self.pool.open_call()
        return self.receive(amount or call.due, call)

    def run(self, **terms):
        """The end of a new day."""
        self.cast.clock.advance(days=1)
        return days.run(actor=self.officer, pool=self.pool, day=days.today(), **terms)

    def funded(self):
        """Each client's margin is called and paid."""
        self.run()
        self.pay()
        return self

    def report(self, currency="EUR", **values):
        lines = [Line(f"Row {n}", name, millions(value), currency) for n, (name, value) in enumerate(values.items(), 2)]
        return reports.submit(actor=self.manager, pool=self.pool, name="report.csv", lines=lines)

    def announce(self, *, insolvency=False):
        ends_at = self.cast.clock.now + timedelta(hours=4)
        self.porting = period.announce(actor=self.officer, case=self.cast.case, insolvency=insolvency, ends_at=ends_at)
        return self.porting

    @cached_property
    def porting(self):
        return self.announce()

    def client(self, key):
        return self.pool.clients.get(key=key)

    def offer(self, key="Jay", to="Alder"):
        client, receiver = self.client(key), self.cast.firms[to]
        return transfers.offer(
            actor=self.officer, porting=self.porting, client=client, receiver=receiver, request="Mail"
        )

    def accept(self, transfer):
        transfers.answer(actor=self.receiver, transfers=[transfer], accept=True)

    def expire(self):
        self.cast.clock.now = self.porting.ends_at
        period.end_all_due()
