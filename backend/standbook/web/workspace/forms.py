from typing import Any

from django import forms

from standbook.quantifying.situation import QUESTIONS, Situation
from standbook.web.accounts.models import Organisation, User
from standbook.web.common.errors import ForbiddenError, RefusalError
from standbook.web.projects.permissions import homes_for_projects


def require_a_home(user: User) -> User:
    if not homes_for_projects(user).exists():
        raise ForbiddenError("Projects are created by the managers and editors of a project developer.")
    return user


class OwnerForm(forms.Form):
    """Which organisation a new project belongs to. It is asked only where there is a choice."""

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        homes = homes_for_projects(user)
        widget = forms.HiddenInput() if len(homes) == 1 else forms.Select()
        self.fields["organisation"] = forms.ModelChoiceField(homes, initial=homes.first(), widget=widget)

    def chosen(self) -> Organisation:
        if not self.is_valid():
            raise RefusalError("Choose one of your organisations.")
        organisation: Organisation = self.cleaned_data["organisation"]
        return organisation


class NewProjectForm(OwnerForm):
    name = forms.CharField(label="Project name", max_length=200)


class SituationForm(forms.Form):
    """The questions that show which methodologies fit. Any can be left open."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (question, answers) in QUESTIONS.items():
            choices = [("", "Not sure"), *((each.value, each.label) for each in answers)]
            self.fields[name] = forms.TypedChoiceField(
                label=question, choices=choices, coerce=answers, required=False, empty_value=None
            )

    @property
    def situation(self) -> Situation:
        return Situation(**self.cleaned_data) if self.is_valid() else Situation()
