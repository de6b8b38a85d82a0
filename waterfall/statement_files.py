"""A member's statement as a PDF and as a workbook. Neither changes once its version is final."""

from core import pdf as document
from core.listing import Cell
from core.models import House
from core.tables import write_xlsx
from waterfall.listings import statement as listings
from waterfall.listings.cells import Links
from waterfall.models import Statement


def name(statement: Statement, extension: str) -> str:
    case = statement.allocation.case
    return case.book.marked(f"statement-{case.reference}-v{statement.allocation.number}.{extension}")


def previous(statement: Statement) -> dict | None:
    """The content of the firm's statement in the version before."""
    allocation = statement.allocation
    before = Statement.objects.filter(
        firm=statement.firm_id, allocation__case=allocation.case_id, allocation__number=allocation.number - 1
    )
    return before.values_list("content", flat=True).first()


def pdf(statement: Statement) -> bytes:
    content, links = statement.content, Links({})
    blocks: list[document.Block] = [
        document.Facts(_facts(statement)),
        document.Heading("Summary"),
        listings.summary(content, previous(statement)),
        document.Heading("How the charge adds up"),
        listings.HOW,
        listings.lines(content, links),
        document.Heading("Contributions and weights"),
        listings.WEIGHTS,
        listings.segments(content, links),
        document.Heading("The limit on assessments"),
        document.Facts(listings.cap(content)),
    ]
    return document.render(f"Statement for {statement.firm.name}", blocks, book=statement.allocation.case.book)


def xlsx(statement: Statement) -> bytes:
    content, links = statement.content, Links({})
    tables = {
        "Summary": listings.summary(content, previous(statement)),
        "Lines": listings.lines(content, links),
        "Contributions": listings.segments(content, links),
    }
    notes = [("Lines", listings.HOW), ("Weights", listings.WEIGHTS)]
    sheets: dict = {"Statement": (["Item", "Value"], [*_facts(statement), *listings.cap(content), *notes])}
    sheets |= {title: (table.header, table.rows) for title, table in tables.items()}
    return write_xlsx(sheets)


FILES = {"pdf": pdf, "xlsx": xlsx}


def _facts(statement: Statement) -> list[tuple[str, Cell]]:
    allocation = statement.allocation
    return [
        ("Member", statement.firm.name),
        ("Case", allocation.case.book.marked(allocation.case.reference)),
        ("Version", f"{allocation.number}: {allocation.get_kind_display().lower()}"),
        ("Final since", House.get().local(allocation.final_at)),
        ("Currency", statement.content["currency"]),
        ("Assessments, penalties and claims due on", statement.pay_by),
        ("Replenishment due on", statement.replenish_by),
    ]
