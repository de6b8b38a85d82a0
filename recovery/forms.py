from collections.abc import Collection
from typing import Any

from django import forms

from core.forms import AmountField, TextField
from members.forms import UploadForm
from recovery.models import Tool
from recovery.tools import WAYS


class FilesForm(UploadForm):
    def __init__(self, *, tool: Tool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["file"].label = WAYS[tool].file_label
        if tool == Tool.MANDATORY_HEDGE:
            self.fields["margins"] = forms.FileField(
                label="Margins by account",
                required=False,
                help_text="Without it, the margins frozen for the case decide, and all goes to own accounts.",
            )


class ProposalForm(forms.Form):
    def __init__(self, *, asked: Collection[str], currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if "rest_value" in asked:
            self.fields["rest_value"] = AmountField(
                currency=currency,
                signed=True,
                label="Value of what stays",
                help_text="At the last settlement before the default. Negative if a liability.",
            )
        if "rest_margin" in asked:
            self.fields["rest_margin"] = AmountField(
                currency=currency,
                label="Margin afterwards",
                help_text="Of all that is then held, from the risk system.",
            )
        self.fields["reason"] = TextField(help_text="Why this tool does the least harm. Members do not see it.")
