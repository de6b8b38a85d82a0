"""Metrics for Prometheus.

All are about the platform's health, and none moves with a bid: no counts or timings of requests, and no sizes of
queues, since whoever reads a dashboard could tell from those when members are bidding.
"""

from datetime import timedelta

from django.db import Error
from prometheus_client import CollectorRegistry, Gauge, generate_latest

from core import clock
from operations import checks, heartbeat, outages
from operations.models import Spell


def exposition() -> bytes:
    """They describe the whole installation, so any one web process can be scraped."""
    registry = CollectorRegistry()

    def gauge(name: str, meaning: str, *labels: str) -> Gauge:
        return Gauge(name, meaning, labels, namespace="closeout", registry=registry)

    outcomes, passing = checks.run(), gauge("check_ok", "1 if this readiness check passes.", "check")
    for outcome in outcomes:
        passing.labels(outcome.check.name).set(outcome.ok)
    if outcomes[0].ok:
        try:
            spells, day = list(heartbeat.alive()), outages.during(clock.now() - timedelta(days=1), clock.now())
            overdue = checks.overdue_mail()
        except Error:
            return generate_latest(registry)
        processes = gauge("processes", "Processes with a recent heartbeat.", "kind")
        for kind in Spell.Kind.values:
            processes.labels(kind).set(sum(spell.kind == kind for spell in spells))
        drift = max((abs(spell.drift_ms) for spell in spells), default=0)
        gauge("clock_drift_seconds", "The furthest that a process's clock is from the database's.").set(drift / 1000)
        down = sum(outage.seconds for outage in day if outage.total)
        gauge("outage_seconds_last_day", "How long no bid could be taken in the last 24 hours.").set(down)
        gauge("mail_overdue", "Notices that have waited over two minutes for the mail server.").set(overdue)
    return generate_latest(registry)
