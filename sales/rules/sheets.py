"""Bond Trading Sheets: which bonds a member wants to be asked about."""

import re
from collections.abc import Collection, Iterable

from core.errors import Refused

_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")
_PREFIX = re.compile(r"[A-Z]{2}[A-Z0-9]{0,9}")
_HEADINGS = {"", "ISIN", "ISINS", "ISIN CODE"}
MAX_ENTRIES = 5000


def isin_in(text: str) -> str:
    """The first ISIN in a product's name, or nothing."""
    found = _ISIN.search(text.upper())
    return found[0] if found else ""


def read_isins(entries: Iterable[str]) -> list[str]:
    """Whole ISINs, whose check digit must hold, and beginnings such as `DE`. A bond's name may follow its ISIN."""
    tidy = {entry.strip().strip("\ufeff\"'").upper() for entry in entries} - _HEADINGS
    found = sorted({isin for entry in tidy for isin in _ISIN.findall(entry) or [entry]})
    if len(found) > MAX_ENTRIES:
        raise Refused(f"A sheet lists at most {MAX_ENTRIES:,} ISINs. Use beginnings such as DE.", field="isins")
    for entry in found:
        if _ISIN.fullmatch(entry):
            if not _check_digit_holds(entry):
                raise Refused(f"{entry} has a wrong check digit, so one character is mistyped.", field="isins")
        elif _PREFIX.fullmatch(entry) and len(entry) == 11:
            raise Refused(f"{entry} has 11 characters, and an ISIN has 12, so one is missing.", field="isins")
        elif not _PREFIX.fullmatch(entry):
            raise Refused(f"{entry[:40]!r} is neither an ISIN nor the beginning of one, such as DE.", field="isins")
    return found


def covered(bonds: Iterable[str], isins: Collection[str]) -> int:
    """How many of these ISINs a sheet's list takes in."""
    listed = set(isins)
    return sum(any(bond[:length] in listed for length in range(2, len(bond) + 1)) for bond in bonds)


def _check_digit_holds(isin: str) -> bool:
    digits = [int(digit) for character in isin for digit in str(int(character, 36))][::-1]
    return (sum(digits[::2]) + sum(sum(divmod(2 * digit, 10)) for digit in digits[1::2])) % 10 == 0
