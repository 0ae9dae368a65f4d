"""The parts that every report has, and the binding of a result into its documents."""

from standbook.chapters.steps import all_answers, conditions_table
from standbook.chapters.summary import closing, notices, opening
