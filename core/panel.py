from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Panel:
    """An app's part of a page that spans apps. Its template reads the values from `panel.values`."""

    template: str
    values: dict[str, Any]
