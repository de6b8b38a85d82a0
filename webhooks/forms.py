from django import forms


class EndpointForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="For your own use, such as Pricing system.")
    url = forms.CharField(label="Address", max_length=1000, help_text="Such as https://hooks.firm.example/closeout.")


class HostForm(forms.Form):
    decision = forms.ChoiceField(
        widget=forms.RadioSelect,
        choices={
            "public": "Allow it, on the internet only",
            "internal": "Allow it, on our own network or a leased line only",
            "blocked": "Block it",
        },
        help_text="On your own network the firm could reach any path of this host, so be sure that it is the firm's.",
    )
