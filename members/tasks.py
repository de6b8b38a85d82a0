from core.sweeps import sweep
from members import lockout
from members.services import links


@sweep(every=2)
def mail_links() -> None:
    links.mail_due()


@sweep(every=600)
def forget_old_attempts() -> None:
    lockout.forget_old()
