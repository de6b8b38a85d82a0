from core.sweeps import sweep
from sales.services import lifecycle


@sweep(every=1)
def advance_sales() -> None:
    lifecycle.advance_all()
