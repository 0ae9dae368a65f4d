"""Bases for the apps' models."""

import uuid
from typing import Any, NoReturn, TypeVar

from django.db import models

M = TypeVar("M", bound=models.Model)


class Identified(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


def _refuse() -> NoReturn:
    raise TypeError("This record is append-only: it is never changed or deleted.")


class AppendOnlyQuerySet(models.QuerySet[M]):
    def update(self, **changes: Any) -> NoReturn:
        _refuse()

    def delete(self) -> NoReturn:
        _refuse()


class Unchanging(models.Model):
    """The database refuses too, through `audit.triggers`."""

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse()


class AppendOnly(Unchanging, Identified):
    class Meta:
        abstract = True
