"""One auction, from its first bid to its result, under faults; and what must hold at the end."""

import json
import re
import time
from collections import Counter
from datetime import datetime, timedelta
from itertools import count

import httpx
import redis

from core.rules.chain import link_hash
from tests.faults import kinds
from tests.faults.users import Bidder, OpenPage
from tests.support.waiting import until

BIDS_A_FAULT = 3
"""Two are on their way as it strikes, and one is sent while it lasts."""


def bidders_for(faults):
    return BIDS_A_FAULT * (faults + 1)


class Trial:
    def __init__(self, stack, random):
        self.stack, self.random, self.bidders, self.numbers = stack, random, [], count(1)
        self.expiry = datetime.fromisoformat(stack.site.demo["expires_at"])
        self.address = f"/api/v1/auctions/{stack.auction}/"
        self.struck = Counter()

    def run(self, faults):
        """Strike with these faults in turn, then with an outage just before the expiry, then once at the closing."""
        stack, fresh = self.stack, httpx.Limits(max_keepalive_connections=0)
        with (
            httpx.Client(base_url=stack.site.url, trust_env=False, timeout=30, limits=fresh) as self.client,
            OpenPage(stack, self.client, "officer", listens="/ws/live/", fetches=f"{self.address}bids/") as staff,
            OpenPage(
                stack, self.client, "bidder1", listens=f"/ws/auctions/{stack.auction}/", fetches=self.address
            ) as own,
        ):
            for fault in faults:
                self._strike(fault)
            self._set_clock(self.expiry - timedelta(minutes=5))
            self._strike(self.random.choice(kinds.OUTAGES))
            self._staff_page_catches_up(staff)
            self._close()
            until(lambda: own.shown.get("state") == "closed")
            self._each_receipt_is_in_the_result_once()
            self._the_outage_is_put_before_staff()
        self._each_notice_goes_out()
        self._celery_is_at_work_again()
        self._it_closed_once_and_its_log_is_whole()
        self._no_retry_hid_a_bug()

    def _set_clock(self, instant):
        self.stack.site.set_clock(instant, running=True)

    def _bid(self):
        self.bidders.append(Bidder(self.stack, self.client, next(self.numbers), hangs_up=self.random.random() < 0.2))
        self.bidders[-1].start()
        return self.bidders[-1]

    def _strike(self, fault):
        self._add_notice()
        on_their_way = [self._bid(), self._bid()]
        time.sleep(self.random.uniform(0, 0.05))
        with fault(self.stack, self.random):
            meanwhile = self._bid()
            if fault in kinds.BIDDING_GOES_ON:
                meanwhile.receipt()
            else:
                meanwhile.join(self.random.uniform(0.3, 0.8))
            if fault is kinds.fill_disk:
                assert meanwhile.answer is None, "A bid was answered although nothing could be written."
        for bidder in [*on_their_way, meanwhile]:
            bidder.receipt()
        self.struck[fault.__name__] += 1

    def _add_notice(self):
        """So that some mail is on its way during every fault."""
        self.stack.sql(
            "INSERT INTO core_notice SELECT (jsonb_populate_record(n, jsonb_build_object('id', gen_random_uuid(), "
            "'subject', %s::text, 'mailed_at', NULL, 'mail_after', n.created_at))).* FROM core_notice n LIMIT 1",
            f"Notice {len(self.bidders)}",
        )

    def _staff_page_catches_up(self, page):
        placed = {bidder.receipt()["id"] for bidder in self.bidders}
        until(lambda: {bid["id"] for bid in page.shown.get("results", [])} == placed)

    def _close(self):
        fault = self.random.choice(kinds.QUICK)
        self._set_clock(self.expiry + timedelta(seconds=10))
        with kinds.repeat_tasks(self.stack, self.random):
            time.sleep(self.random.uniform(0, 1))
        with fault(self.stack, self.random):
            self.struck[fault.__name__] += 1
        until(lambda: self.stack.sql("SELECT 1 FROM auctions_result WHERE auction_id = %s", self.stack.auction))

    def _get(self, path, headers):
        return until(
            lambda: (answer := self.client.get(path, headers=headers)).status_code < 500 and answer,
            ignoring=httpx.TransportError,
        )

    def _each_receipt_is_in_the_result_once(self):
        result = self._get(self.address, self.stack.site.demo["tokens"]["officer"]).json()["result"]
        ranked = sorted((line["line"].partition("/")[0], line["price"]) for line in result["ranking"])
        assert ranked == sorted((bidder.receipt()["id"], bidder.price) for bidder in self.bidders)
        for bidder in self.bidders:
            again = until(
                lambda bidder=bidder: (answer := bidder.send()).status_code < 500 and answer,
                ignoring=httpx.TransportError,
            )
            assert again.json() == bidder.receipt(), "A retry after the expiry gave another receipt."

    def _the_outage_is_put_before_staff(self):
        cookie = self.stack.site.demo["cookies"]["officer"]
        assert "Outage near the expiry" in self._get(f"/auctions/{self.stack.auction}/", cookie).text

    def _each_notice_goes_out(self):
        later = count(1)

        def all_mailed():
            # Past the time for which a killed worker had claimed a notice.
            self._set_clock(self.expiry + timedelta(seconds=10 + next(later)))
            return not self.stack.sql("SELECT 1 FROM core_notice WHERE mailed_at IS NULL")

        until(all_mailed)
        notices = self.stack.sql(
            "SELECT p.email, n.subject FROM core_notice n JOIN members_person p ON p.id = n.person_id "
            "WHERE p.email <> '' AND n.id <> ALL(%s)",
            [pk for (pk,) in self.stack.mailed_before],
        )
        assert len(notices) >= len(self.bidders) // BIDS_A_FAULT
        assert not Counter(notices) - Counter(self.stack.mail.taken), "A notice was never mailed."

    def _celery_is_at_work_again(self):
        """The workers keep the timetable without it, which would hide its failure."""
        with redis.Redis.from_url(self.stack.redis.url) as broker:
            broker.config_resetstat()
            until(lambda: "cmdstat_lpush" in broker.info("commandstats") and not broker.llen(self.stack.site.name))

    def _no_retry_hid_a_bug(self):
        lines = [
            json.loads(line) for line in self.stack.site.log.splitlines() if line.startswith("{") and line.endswith("}")
        ]
        for line in lines:
            if line["logger"] == "django.request" and "exception" in line:
                assert re.search("OperationalError|File too large", line["exception"]), line["exception"]

    def _it_closed_once_and_its_log_is_whole(self):
        chain, previous, actions = f"auction:{self.stack.auction}", "", Counter()
        entries = self.stack.sql(
            "SELECT at, actor, action, detail, hash FROM core_auditentry WHERE chain_id = %s ORDER BY number", chain
        )
        for number, (at, actor, action, detail, stored) in enumerate(entries, 1):
            link = {"number": number, "at": at, "actor": actor, "action": action, "detail": detail}
            assert stored == (previous := link_hash(chain=chain, previous=previous, **link))
            actions[action] += 1
        assert (actions["bid.placed"], actions["auction.unsealed"]) == (len(self.bidders), 1)
        assert self.stack.sql("SELECT count(*) FROM auctions_result WHERE auction_id = %s", self.stack.auction) == [
            (1,)
        ]
