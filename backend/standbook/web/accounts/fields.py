"""Migrations import this module by its name."""

from typing import TYPE_CHECKING, Any

from django.db import models

from standbook.questions.values import one_line
from standbook.web.common.errors import RefusalError

if TYPE_CHECKING:
    _CharField = models.CharField[str, str]
else:
    _CharField = models.CharField


class NameField(_CharField):
    """Whatever writes it, it holds one line, so a name cannot add lines of its own to an e-mail or a certificate."""

    def _cleaned(self, given: str) -> str:
        name = one_line(given)
        if given and not name:
            raise RefusalError("A name needs something in it that can be read.")
        if self.max_length and len(name) > self.max_length:
            raise RefusalError(f"This name can have at most {self.max_length} characters.")
        return name

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        name = self._cleaned(getattr(model_instance, self.attname))
        setattr(model_instance, self.attname, name)
        return name

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return super().get_db_prep_save(self._cleaned(value) if isinstance(value, str) else value, connection)
