"""What a report is made of, and the form in which it is stored."""

from standbook.documents.blocks import (
    Block,
    Cell,
    Chapter,
    Chart,
    Column,
    DataTable,
    Facts,
    Heading,
    MapPoint,
    Notice,
    Paragraph,
    Value,
)
from standbook.documents.entered import NOT_PROVIDED, answers, sentence_of
from standbook.documents.report import StatedError
from standbook.documents.tables import by_year, facts_of, numbers, rate_of_return, terms_table, when_ready
