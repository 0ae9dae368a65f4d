from django.db import models

from standbook.web.accounts.models import User
from standbook.web.common.models import Identified


class Notice(Identified):
    user = models.ForeignKey(User, models.PROTECT, related_name="notices")
    text = models.TextField()
    address = models.CharField(max_length=200)
    mailing = models.UUIDField(db_index=True, help_text="Shared by those who were told together.")
    is_mailed = models.BooleanField(default=False)
    is_read = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["user", "is_read"])]

    def __str__(self) -> str:
        return self.text
