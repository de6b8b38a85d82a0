"""Keeps CSV text from running as a formula in a spreadsheet, in a way that can be undone exactly."""

import re

# Text that already starts with apostrophes gets one more, so that taking one off always restores it.
_FORMULA = re.compile(r"['\s]*[=+\-@]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how other systems make Excel keep leading zeros


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    match = _TEXT_FORMULA.fullmatch(text)
    return match[1] if match else text
