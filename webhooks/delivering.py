"""Sends what is due. A crash between sending and recording repeats an event; none is lost."""

import logging
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

from django.db.models import F

from core import clock, live
from core.rules.chain import canonical
from webhooks import selectors, services, transport
from webhooks.models import Delivery
from webhooks.rules.destination import read_destination
from webhooks.rules.signature import signed_headers

logger = logging.getLogger(__name__)

WAITS = [timedelta(seconds=each) for each in (5, 30, 120, 600, 1800, 7200, 21600)]
"""After each failed attempt. The first are short, since an auction may last minutes."""
CLAIMED_FOR = timedelta(minutes=1)
AT_ONCE = 200
THREADS = 40


def deliver_due() -> None:
    due = Delivery.objects.filter(due_at__lte=clock.now())
    if not due.exists():
        return
    due.exclude(endpoint__in=selectors.listening()).update(due_at=None, outcome="Not sent: the webhook is not in use.")
    oldest = {
        delivery.endpoint_id: delivery
        for delivery in reversed(
            due.select_related("endpoint__host__firm", "endpoint__key").order_by("created_at")[:2000]
        )
    }
    claimed = [
        delivery
        for delivery in list(oldest.values())[:AT_ONCE]
        if due.filter(pk=delivery.pk).update(due_at=clock.now() + CLAIMED_FOR, attempts=F("attempts") + 1)
    ]
    # Side by side, so that a firm whose system hangs does not make its rivals hear late.
    with ThreadPoolExecutor(THREADS, "webhook") as pool:
        for delivery, outcome in zip(claimed, pool.map(_attempt, claimed), strict=True):
            _record(delivery, outcome)


def _attempt(delivery: Delivery) -> transport.Outcome:
    try:
        opened, body = services.unsealed(delivery.endpoint), canonical(delivery.body)
        headers = signed_headers(
            secret=opened["secret"], message_id=str(delivery.pk), timestamp=int(clock.now().timestamp()), body=body
        )
        to = read_destination(opened["url"])
        return transport.post(to, internal=delivery.endpoint.host.internal, headers=headers, body=body)
    except Exception:  # such as a lost key: it must not stop the other firms' events
        logger.exception("The webhook delivery %s failed", delivery.pk)
        return transport.Outcome(False, "Not sent: the clearing house's server failed.")


def _record(delivery: Delivery, outcome: transport.Outcome) -> None:
    now, endpoint, is_test = clock.now(), delivery.endpoint, delivery.body["type"] == "test"
    again = not outcome.delivered and not is_test and delivery.attempts < len(WAITS)
    Delivery.objects.filter(pk=delivery.pk).update(
        outcome=outcome.words,
        delivered_at=now if outcome.delivered else None,
        due_at=now + WAITS[delivery.attempts] if again else None,
    )
    live.changed(live.firm_topic(endpoint.host.firm_id))
    # The third failure comes within a minute, while there is still time to bid by hand.
    if not outcome.delivered and not is_test and delivery.attempts == 2:
        services.tell_managers(
            endpoint.host.firm,
            f"Your webhook {endpoint.name} is failing",
            f"{outcome.words} Closeout keeps trying for about eight hours. Until then, follow your auctions here.",
        )
