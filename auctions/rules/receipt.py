"""What a receipt commits to. The salt keeps a price from being found by trying them all."""

from typing import Any

from core.rules.chain import digest

RECEIPT = "closeout.receipt.1"


def commitment(statement: dict[str, Any], *, salt: str, lines: list[dict[str, Any]]) -> str:
    facts = {name: value for name, value in statement.items() if name != "commitment"}
    return digest({"facts": facts, "lines": lines, "salt": salt})
