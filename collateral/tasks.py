from collateral.services import calls, period
from core.sweeps import sweep


@sweep(every=2)
def end_porting_periods() -> None:
    period.end_all_due()


@sweep(every=10)
def call_shortfalls() -> None:
    calls.call_overdue()
