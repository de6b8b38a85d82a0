"""What all API routes share: strict fields, one list shape, one error shape, and the answer that is a proposal."""

from core.api.errors import refuse_faults, render_error
from core.api.fields import AmountField, CountField, Input, RateField, ReasonInput, Shape, TableInput, TimeField
from core.api.lists import Filters, ListView, paged
from core.api.proposals import PROPOSED, ProposalSerializer, proposed
from core.api.schema import example

__all__ = [
    "PROPOSED",
    "AmountField",
    "CountField",
    "Filters",
    "Input",
    "ListView",
    "ProposalSerializer",
    "RateField",
    "ReasonInput",
    "Shape",
    "TableInput",
    "TimeField",
    "example",
    "paged",
    "proposed",
    "refuse_faults",
    "render_error",
]
