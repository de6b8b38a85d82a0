import time


def until(condition, *, seconds=60, ignoring=()):
    """Wait for another process or thread to make something true, and return it. The product's clock is not this."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if found := condition():
                return found
        except ignoring:
            pass
        assert time.monotonic() < deadline, "It did not come true in time."
        time.sleep(0.05)
