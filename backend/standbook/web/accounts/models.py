from __future__ import annotations

from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils import timezone

from standbook.web.accounts.fields import NameField
from standbook.web.common.models import Identified


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None, **details: Any) -> User:
        from allauth.account.models import EmailAddress  # It refers to this model in turn.

        user = self.model(email=email.strip().lower(), **details)
        user.set_password(password)
        user.save()
        EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
        return user

    def create_superuser(self, email: str, password: str | None = None, **details: Any) -> User:
        return self.create_user(email, password, is_administrator=True, **details)


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = NameField(max_length=150)
    is_administrator = models.BooleanField(default=False)
    is_demo = models.BooleanField(default=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def is_active(self) -> bool:  # type: ignore[override]
        # The demo's passwords are published, so its accounts exist only while the demo is being served.
        return settings.DEMO or not self.is_demo


class Organisation(Identified):
    class Kind(models.TextChoices):
        DEVELOPER = "developer", "Project developer"
        VERIFIER = "verifier", "Verification body"
        REGISTRY = "registry", "Registry"
        HOLDER = "holder", "Credit holder"

    name = NameField(max_length=200)
    kind = models.CharField(max_length=20, choices=Kind)
    limits = models.JSONField(default=dict, help_text="Those that differ from the installation's.")

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("organisation", args=[self.pk])

    def limit(self, name: str) -> int:
        return int(self.limits.get(name) or settings.LIMITS[name])


class StoredFile(models.Model):
    """An upload, as it counts against an organisation's storage."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="stored_files")
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "sha256"], name="one_charge_per_file")]

    def __str__(self) -> str:
        return self.sha256


class Role(models.TextChoices):
    MANAGER = "manager", "Manager"
    EDITOR = "editor", "Editor"
    VIEWER = "viewer", "Viewer"


class MembershipQuerySet(models.QuerySet["Membership"]):
    def current(self) -> MembershipQuerySet:
        return self.filter(ended_at=None)


class Membership(Identified):
    """Ended rather than deleted, since who once belonged where bears on who may verify."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    ended_at = models.DateTimeField(null=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "user"], condition=models.Q(ended_at=None), name="one_current_membership"
            )
        ]

    def __str__(self) -> str:
        return f"{self.user} in {self.organisation}"


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> InvitationQuerySet:
        return self.filter(closed_at=None, expires_at__gt=timezone.now())


class Invitation(Identified):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    secret_sha256 = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"{self.email} to {self.organisation}"


class AccountRequest(Identified):
    """It is kept only while it waits. Nothing in it has been checked, not even that the address is the asker's."""

    email = models.EmailField()
    name = NameField(max_length=150)
    organisation = NameField(max_length=200)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"{self.email} for {self.organisation}"


class ApiToken(Identified):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = NameField(max_length=100)
    secret_sha256 = models.CharField(max_length=64, unique=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.name
