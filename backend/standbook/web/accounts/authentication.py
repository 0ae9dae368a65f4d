"""Signing in to the API."""

import hashlib

from allauth.account.adapter import get_adapter
from allauth.mfa.base.forms import AuthenticateForm
from allauth.mfa.utils import is_mfa_enabled
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, Throttled
from rest_framework.request import Request

from standbook.web.accounts.models import ApiToken, User


def sha256_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def secret_in(request: HttpRequest | Request) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() in ("bearer", "token") else None


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        if (secret := secret_in(request)) is None:
            return None
        token = ApiToken.objects.select_related("user").filter(secret_sha256=sha256_of(secret)).first()
        if token is None or not token.user.is_active:
            raise AuthenticationFailed("This token is not valid.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def check_credentials(request: HttpRequest, email: str, password: str, code: str) -> User:
    """Under the same rate limits and second factor as the sign-in page."""
    try:
        user: User | None = get_adapter(request).authenticate(request, email=email.lower(), password=password)
    except ValidationError:
        raise Throttled(detail="Too many failed attempts. Try again later.") from None
    if user is None or not user.is_active:
        raise AuthenticationFailed("The e-mail address or the password is wrong.")
    if is_mfa_enabled(user):
        form = AuthenticateForm({"code": code}, user=user)
        if not form.is_valid():
            raise AuthenticationFailed(f"This account needs its two-factor `code`. {form.errors['code'][0]}")
        form.save()
    return user
