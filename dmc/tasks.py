from core.models import House
from core.sweeps import sweep
from dmc.services import convening, reminding, terms


@sweep(every=300)
def keep_committees_calendar() -> None:
    if House.objects.exists():
        terms.advance_all()
        convening.invite_newcomers()
        reminding.remind()
