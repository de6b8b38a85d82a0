from core import notices, uploads
from core.sweeps import sweep


@sweep(every=2)
def mail_notices() -> None:
    notices.mail_due()


@sweep(every=3600)
def discard_old_uploads() -> None:
    uploads.discard_old()
