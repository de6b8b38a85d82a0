"""What a nominee must be (DMC Rules 1.3 and 7.3.2), and what a CV may be."""

import io
import zipfile

from core.errors import Refused

MEMBER = {
    "a": "Works for the firm or an affiliate, and has agreed to serve",
    "b": "Has experience of the group's products, and the expertise to advise on them",
    "c": "Is not under investigation for misconduct in trading",
    "d": "Sits on no such committee of another clearing house or exchange",
    "e": "Has no conflict of interest, and is able to act",
    "f": "Can attend in person within two hours of an invitation",
}
ADVISOR = {
    "a": MEMBER["a"],
    "b": "Has experience of the group's products",
    "c": MEMBER["c"],
}
MAX_CV_BYTES = 5 * 2**20
CV_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "odt": "application/vnd.oasis.opendocument.text",
}
CV_LIMITS = f"PDF, Word (.docx) or OpenDocument (.odt), up to {MAX_CV_BYTES // 2**20} MB."


def cv_extension(data: bytes) -> str:
    """What kind of document this is, by its content and not its name."""
    if len(data) > MAX_CV_BYTES:
        raise Refused(f"The CV is too large. Send {CV_LIMITS}", field="cv")
    if data.startswith(b"%PDF-") and b"%%EOF" in data[-2048:]:
        return "pdf"
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        names = []
    if "word/document.xml" in names and "word/vbaProject.bin" not in names:
        return "docx"
    # OpenDocument puts its media type, uncompressed, at a fixed place.
    if "content.xml" in names and data[38:].startswith(CV_TYPES["odt"].encode()):
        return "odt"
    raise Refused(f"The CV is not a document, or is cut short. Send {CV_LIMITS}", field="cv")
