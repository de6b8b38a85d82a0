from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField

from core.forms import AmountField, ReasonForm, time_zones
from members import funds
from members.models import FIRM_ROLES, STAFF_ROLES, Firm, Group, Role, Token
from members.rules.rulebook import KEYS, Key, Rulebook, write_rulebook
from members.services.logins import MAX_TOKEN_DAYS

ROLE_LABELS = {
    Role.ADMINISTRATOR: "Administrator: staff and the rulebook",
    Role.OFFICER: "Officer: runs cases and auctions",
    Role.APPROVER: "Approver: the second pair of eyes",
    Role.AUDITOR: "Auditor: reads everything, changes nothing",
    Role.MANAGER: "Manager: keeps the firm's people",
    Role.BIDDER: "Bidder: bids for the firm",
    Role.VIEWER: "Viewer: follows the firm's auctions and charges",
}


class LoginForm(forms.Form):
    username = UsernameField(max_length=150, widget=forms.TextInput(attrs={"autofocus": True}))
    password = forms.CharField(strip=False, widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}))


class CodeForm(forms.Form):
    code = forms.CharField(
        max_length=40, widget=forms.TextInput(attrs={"autofocus": True, "autocomplete": "one-time-code"})
    )


class ForgottenForm(forms.Form):
    username = UsernameField(max_length=150)


def current_password(**kwargs: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "current-password"})
    return forms.CharField(label="Current password", strip=False, widget=widget, **kwargs)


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
    password = current_password(required=False, help_text="Needed only to change your mail address.")


class FirmForm(forms.Form):
    contact = forms.CharField(label="Contact person", max_length=200, required=False)
    email = forms.EmailField(max_length=254, required=False)
    phone = forms.CharField(max_length=200, required=False, help_text="The clearing house rings it during an auction.")


class OwnFirmForm(FirmForm):
    bids_need_second_person = forms.BooleanField(
        label="Each of our bids needs a second person",
        required=False,
        help_text="One bidder enters a bid and another confirms it. It counts only if confirmed before the expiry.",
    )


class ClientForm(FirmForm):
    name = forms.CharField(max_length=200)
    key = forms.CharField(
        label="Code", max_length=200, required=False, help_text="How files name it. Leave it empty to use the name."
    )
    field_order = ["name", "key"]


class TokenForm(forms.Form):
    USES = {
        Token.Scope.READ: "sees what you see, and changes nothing",
        Token.Scope.BIDDING: "acts for your firm as far as your roles allow, which includes binding bids",
        Token.Scope.STAFF: "acts for the clearing house as far as your roles allow",
    }

    name = forms.CharField(max_length=100, help_text="What will use it, such as Pricing system.")
    days = forms.IntegerField(label="Expires after, in days", min_value=1, max_value=MAX_TOKEN_DAYS, initial=90)

    def __init__(self, *, scopes: list[Token.Scope], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [(scope.value, f"{scope.label}: {self.USES[scope]}") for scope in scopes]
        self.fields["scope"] = forms.ChoiceField(
            label="Kind", choices=choices, initial=Token.Scope.READ, widget=forms.RadioSelect
        )


class RulebookForm(ReasonForm):
    def __init__(self, *, rulebook: Rulebook, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        written = write_rulebook(rulebook)
        for key in KEYS:
            self.fields[key.name] = self._field(key, rulebook.currency)
            self.initial[key.name] = getattr(rulebook, key.name) if key.kind == "amount" else written[key.name]
        self.order_fields(key.name for key in KEYS)

    @staticmethod
    def _field(key: Key, currency: str) -> forms.Field:
        if key.kind == "amount":
            return AmountField(currency=currency, label=key.label, help_text=key.help)
        if key.kind == "choice":
            choices = [(choice, choice.capitalize()) for choice in key.choices]
            return forms.ChoiceField(choices=choices, label=key.label, help_text=key.help)
        spelling = "A whole number" if key.kind == "count" else "A decimal with a point, or a fraction,"
        help_text = f"{key.help} {spelling} from {key.least} to {key.most:,}."
        widget = forms.TextInput(attrs={"class": "amount"})
        return forms.CharField(max_length=40, label=key.label, help_text=help_text, widget=widget)


class GroupDetailsForm(forms.Form):
    name = forms.CharField(max_length=200)
    holding_days = forms.IntegerField(
        label="Holding period, in business days",
        min_value=1,
        max_value=60,
        required=False,
        help_text="The time in which a default should be closed out. If empty: 5 for swaps and FX, and 2 for the rest.",
    )


class GroupForm(GroupDetailsForm):
    field_order = ["code", "name", "kind"]
    code = forms.CharField(max_length=30, help_text="As your files write it, such as POWER.")
    kind = forms.ChoiceField(choices=Group.Kind, help_text="It decides which rules of the auction apply.")


class ResourcesForm(forms.Form):
    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for kind, (label, use) in funds.RESOURCES.items():
            self.fields[kind] = AmountField(currency=currency, label=label, help_text=use)


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV, or a workbook. Nothing is saved until you have seen a preview.")
