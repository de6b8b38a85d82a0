"""The long form: `python -m tests.faults [--faults 200] [--seed 1]`.

A seed fixes which faults strike, in what order and after what pause. What each process is doing just then, it cannot.
"""

import time
from argparse import ArgumentParser
from collections import Counter
from random import Random

from tests.faults import kinds
from tests.faults.stack import stacks
from tests.faults.trial import Trial, bidders_for

DECK = (*kinds.QUICK, *kinds.QUICK, *kinds.QUICK, *kinds.SLOW)

parser = ArgumentParser(description=__doc__)
parser.add_argument("--faults", type=int, default=200, help="at least so many")
parser.add_argument("--seed", type=int, default=1, help="of the first auction; each further one takes the next")
args = parser.parse_args()

struck, bids, retries, seed, started = Counter(), 0, 0, args.seed, time.monotonic()
with stacks(bidders=bidders_for(len(DECK))) as fresh_stack:
    while struck.total() < args.faults:
        with fresh_stack() as stack:
            trial = Trial(stack, random := Random(seed))
            try:
                trial.run(random.sample(DECK, len(DECK)))
            except Exception:
                print(stack.site.log[-20_000:], f"Seed {seed} failed after {dict(trial.struck)}.", sep="\n")
                raise
        struck += trial.struck
        bids, retries = bids + len(trial.bidders), retries + sum(bidder.retries for bidder in trial.bidders)
        print(f"Seed {seed} held: {struck.total()} faults so far, {time.monotonic() - started:.0f} s.", flush=True)
        seed += 1
print(f"All held: {struck.total()} faults in {seed - args.seed} auctions, {bids} bids, {retries} retries.")
print(*(f"  {number:4} {name}" for name, number in sorted(struck.items())), sep="\n")
