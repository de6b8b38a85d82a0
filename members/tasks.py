from core.sweeps import sweep
from members import lockout
from members.services import import_jobs, links


@sweep(every=2)
def mail_links() -> None:
    links.mail_due()


@sweep(every=600)
def forget_old_attempts() -> None:
    lockout.forget_old()


@sweep(every=2)
def run_imports() -> None:
    import_jobs.work_due()
