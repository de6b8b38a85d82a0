from core.sweeps import sweep
from drills.services import script


@sweep(every=1)
def advance_drills() -> None:
    script.advance_all()
