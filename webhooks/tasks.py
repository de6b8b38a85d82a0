from core.sweeps import sweep
from webhooks import delivering, events


@sweep(every=2)
def send_webhooks() -> None:
    events.queue_new()
    delivering.deliver_due()
