import json
from dataclasses import fields
from fractions import Fraction

import pytest

from core.errors import Refused
from members.rules.rulebook import KEYS, Rulebook, read_rulebook, write_rulebook


def test_the_defaults_are_those_of_the_manual():
    assert write_rulebook(read_rulebook({}, "EUR")) == {
        "release_trades": 10,
        "release_share": "0.005",
        "coverage": "1.2",
        "sufficient_band": "0.5",
        "sufficient_tranche": "standard",
        "penalty_per_percent": "500000.00",
        "penalty_cap": "5000000.00",
        "reference_band": "0.5",
        "special_members": 5,
        "assessment_multiple": "2",
        "capped_days": 20,
        "capped_months": 3,
    }


def test_every_figure_has_a_label_and_a_sentence_of_help():
    assert {key.name for key in KEYS} == {field.name for field in fields(Rulebook)} - {"currency"}
    assert all(key.label and key.help.endswith(".") for key in KEYS)


def test_amounts_are_in_the_minor_unit_of_the_clearing_currency():
    assert read_rulebook({}, "EUR").penalty_cap == 500_000_000
    assert read_rulebook({}, "JPY").penalty_cap == 5_000_000


@pytest.mark.parametrize("currency", ["EUR", "JPY"])
def test_a_stored_rulebook_reads_back_exactly(currency):
    rulebook = read_rulebook({"sufficient_band": "2/3", "penalty_cap": "7", "capped_days": "30"}, currency)
    assert (rulebook.sufficient_band, rulebook.capped_days) == (Fraction(2, 3), 30)
    assert read_rulebook(json.loads(json.dumps(write_rulebook(rulebook))), currency) == rulebook


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("release_trades", -1),
        ("release_trades", True),
        ("release_trades", "1.5"),
        ("release_share", "1.01"),
        ("release_share", 0.005),
        ("release_share", "0.0000000000001"),
        ("coverage", "0.9"),
        ("sufficient_band", "1/0"),
        ("sufficient_tranche", "junior"),
        ("penalty_cap", "-1"),
        ("penalty_cap", "1.005"),
        ("capped_days", 0),
        ("assessment_multiple", None),
    ],
)
def test_a_bad_figure_is_refused_by_name(key, value):
    with pytest.raises(Refused) as refusal:
        read_rulebook({key: value}, "EUR")
    assert refusal.value.field == key


def test_a_misspelt_key_is_refused_with_the_likely_one():
    with pytest.raises(Refused, match="Did you mean 'penalty_cap'"):
        read_rulebook({"penalty_cup": "1"}, "EUR")
