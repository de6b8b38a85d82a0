import io

from pypdf import PdfReader

from core import pdf
from core.listing import Table
from core.models import Book
from core.rules.money import Amount


def test_names_and_markup_stay_as_written_and_a_drill_is_marked_on_every_page(cast):
    table = Table("t", ["Member", "Charge"], [["Łódź Clearing", Amount(150, "EUR")]] * 90)
    blocks = [pdf.Heading("A & B"), "<b>not bold</b>", pdf.Facts([("Notes", "word " * 4000)]), table]
    pages = PdfReader(io.BytesIO(pdf.render("Statement", blocks, book=Book(is_drill=True)))).pages
    texts = [page.extract_text() for page in pages]
    assert all(part in "".join(texts) for part in ("Łódź Clearing", "<b>not bold</b>", "A & B", "EUR 1.50"))
    assert len(texts) > 1
    assert all("DRILL" in text for text in texts)


def test_words_are_wrapped_before_an_amount_is(cast):
    row = ["Standard contributions and the second skin in the game", *[Amount(12_345_678_901, "EUR")] * 5]
    page = PdfReader(io.BytesIO(pdf.render("Statement", [Table("t", list("abcdef"), [row])], book=cast.book))).pages[0]
    assert page.extract_text().count("EUR 123,456,789.01") == 5
