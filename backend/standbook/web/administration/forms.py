from django import forms

from standbook.web.accounts.models import Organisation, Role
from standbook.web.administration.admitting import LONGEST_NOTE


class NameForm(forms.Form):
    name = forms.CharField(max_length=100)


class NewAccountForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=150)
    password = forms.CharField(
        strip=False, help_text="At least ten characters.", widget=forms.PasswordInput({"autocomplete": "new-password"})
    )


class SetupForm(NewAccountForm):
    email = forms.EmailField(label="E-mail address", max_length=254)
    organisation = forms.CharField(
        label="Your organisation",
        max_length=200,
        required=False,
        help_text="If you develop projects yourself. You can add other organisations afterwards.",
    )
    code = forms.CharField(label="Set-up code", help_text="The server printed it when it started.")

    field_order = ["name", "email", "password"]


class OrganisationForm(forms.Form):
    name = forms.CharField(max_length=200)
    kind = forms.ChoiceField(choices=Organisation.Kind.choices)
    join = forms.BooleanField(label="Make me its manager", required=False)


class RenameForm(forms.Form):
    name = forms.CharField(max_length=200)


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)


class InvitationForm(RoleForm):
    email = forms.EmailField(label="E-mail address", max_length=254)

    field_order = ["email"]


class AccountRequestForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=150)
    email = forms.EmailField(label="E-mail address", max_length=254)
    organisation = forms.CharField(label="Your organisation", max_length=200)
    note = forms.CharField(
        label="About your projects", max_length=LONGEST_NOTE, required=False, widget=forms.Textarea({"rows": 3})
    )
