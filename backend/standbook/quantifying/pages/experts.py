"""An expert whose opinion stands in for data."""

from typing import Annotated

from standbook.questions.asking import prose
from standbook.questions.entries import Item, Text
from standbook.questions.fields import Ask


class Expert(Item):
    name: Annotated[Text, Ask("Name", personal=True)]
    affiliation: Annotated[Text, Ask("Affiliation and main qualification", personal=True)]
    advice: Annotated[Text, prose("Which values rest on the advice, and why they were chosen")]
    cv: Annotated[Text, Ask("One-page CV", file=True, personal=True)]
