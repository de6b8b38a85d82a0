"""The short form. `make faults` runs the long one."""

from random import Random

import httpx
import pytest

from tests.faults import kinds
from tests.faults.stack import stacks
from tests.faults.trial import Trial, bidders_for
from tests.support.services import require_servers


@pytest.mark.own_stack
def test_every_promise_holds_through_each_kind_of_fault():
    require_servers()
    with stacks(bidders=bidders_for(len(kinds.QUICK))) as fresh_stack, fresh_stack() as stack:
        trial = Trial(stack, random := Random(1))
        try:
            trial.run(random.sample(kinds.QUICK, len(kinds.QUICK)))
        finally:
            print(stack.site.log[-5000:])  # shown only on a failure
        assert trial.struck.total() == len(kinds.QUICK) + 2
        # The trial has moved these processes' clocks an hour ahead of the database's.
        assert httpx.get(f"{stack.site.url}/readyz", trust_env=False, timeout=60).json()["checks"]["clock"] is False
