"""The answer to "what needs me now, and by when?". Each app's `todos` module lists its own."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from core.models import Book


@dataclass(frozen=True)
class Todo:
    title: str
    action: str
    """The words on the button."""
    url: str
    detail: str = ""
    due: datetime | None = None
    book: Book | None = None
    case_id: UUID | None = None
    waiting: bool = False
    """Nothing to do yet: someone else, or the clock, has the next move."""
