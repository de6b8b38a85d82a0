from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm

from core.forms import AmountField, time_zones
from members import funds
from members.models import FIRM_ROLES, STAFF_ROLES, Firm, Group, Role

ROLE_LABELS = {
    Role.ADMINISTRATOR: "Administrator: staff and the rulebook",
    Role.OFFICER: "Officer: runs cases and auctions",
    Role.APPROVER: "Approver: the second pair of eyes",
    Role.AUDITOR: "Auditor: reads everything, changes nothing",
    Role.MANAGER: "Manager: keeps the firm's people",
    Role.BIDDER: "Bidder: bids for the firm",
    Role.VIEWER: "Viewer: follows the firm's auctions and charges",
}


class LoginForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "The username or password is wrong, or your access has ended.",
    }


class RolesForm(forms.Form):
    def __init__(self, *, firm: Firm | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [(role.value, ROLE_LABELS[role]) for role in (FIRM_ROLES if firm else STAFF_ROLES)]
        self.fields["roles"] = forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple)
        if firm:
            self.fields["groups"] = forms.MultipleChoiceField(
                label="Bids only in these groups",
                choices=[(group.code, str(group)) for group in Group.objects.all()],
                widget=forms.CheckboxSelectMultiple,
                required=False,
                help_text="Tick none to let a bidder bid in every group.",
            )


class ContactForm(forms.Form):
    name = forms.CharField(label="Full name", max_length=200)
    email = forms.EmailField(max_length=254, help_text="Notices go here.")
    phone = forms.CharField(max_length=200, required=False)


class PersonForm(RolesForm, ContactForm):
    username = forms.CharField(max_length=150)
    field_order = ["name", "username", "email", "phone"]


class AccountForm(ContactForm):
    time_zone = forms.ChoiceField(choices=lambda: [("", "The clearing house's"), *time_zones()], required=False)


class GroupForm(forms.Form):
    code = forms.CharField(max_length=30, help_text="As your files write it, such as POWER.")
    name = forms.CharField(max_length=200)
    kind = forms.ChoiceField(choices=Group.Kind, help_text="It decides which rules of the auction apply.")


class ResourcesForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for kind, (label, use) in funds.RESOURCES.items():
            self.fields[kind] = AmountField(currency=currency, label=label, help_text=use)


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV, or a workbook. Nothing is saved until you have seen a preview.")
