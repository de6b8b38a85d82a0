"""What `core` needs to know about a person, who is defined a row above it."""

from typing import Any, Protocol


class Actor(Protocol):
    @property
    def pk(self) -> Any: ...

    @property
    def is_approver(self) -> bool: ...

    def get_username(self) -> str: ...
