from rest_framework import serializers

from standbook.web.accounts.models import AccountRequest, ApiToken, Invitation, Membership, Organisation, Role, User
from standbook.web.administration.admitting import LONGEST_NOTE
from standbook.web.common.api import Plain


class UserSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["email", "name", "is_administrator"]
        read_only_fields = ["email", "is_administrator"]


class SignInSerializer(Plain):
    email = serializers.EmailField()
    password = serializers.CharField(trim_whitespace=False)
    code = serializers.CharField(default="", help_text="The two-factor code, where that is turned on.")
    name = serializers.CharField(default="API sign-in", max_length=100, help_text="A name for the token.")


class SetupSerializer(Plain):
    email = serializers.EmailField(max_length=254)
    name = serializers.CharField(max_length=150)
    password = serializers.CharField(trim_whitespace=False)
    organisation = serializers.CharField(default="", max_length=200)
    code = serializers.CharField(default="", help_text="Printed by the server. Not needed on loopback.")


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at"]


class NewTokenSerializer(Plain):
    id = serializers.UUIDField(read_only=True)
    name = serializers.CharField(max_length=100)
    token = serializers.CharField(read_only=True, help_text="Shown this once.")


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    class Meta:
        model = Organisation
        fields = ["id", "name", "kind"]


class NewOrganisationSerializer(Plain):
    name = serializers.CharField(max_length=200)
    kind = serializers.ChoiceField(Organisation.Kind.choices)
    join = serializers.BooleanField(default=False, help_text="Become its manager.")


class RenameSerializer(Plain):
    name = serializers.CharField(max_length=150)


class MemberSerializer(serializers.ModelSerializer[Membership]):
    name = serializers.CharField(source="user.name")
    email = serializers.EmailField(source="user.email")

    class Meta:
        model = Membership
        fields = ["id", "organisation", "name", "email", "role"]


class RoleSerializer(Plain):
    role = serializers.ChoiceField(Role.choices)


class InviteSerializer(RoleSerializer):
    email = serializers.EmailField(max_length=254)


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "expires_at"]


class SentInvitationSerializer(Plain):
    invitation = InvitationSerializer()
    link = serializers.URLField(help_text="Shown this once. Its last part is the secret that accepts it.")
    emailed = serializers.BooleanField()


class AcceptSerializer(Plain):
    secret = serializers.CharField()
    name = serializers.CharField(default="", max_length=150, help_text="For a new account.")
    password = serializers.CharField(default="", trim_whitespace=False, help_text="For a new account.")


class AskSerializer(Plain):
    name = serializers.CharField(max_length=150)
    email = serializers.EmailField(max_length=254)
    organisation = serializers.CharField(max_length=200)
    note = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_NOTE)


class ReceivedSerializer(Plain):
    detail = serializers.CharField()


class AccountRequestSerializer(serializers.ModelSerializer[AccountRequest]):
    has_account = serializers.BooleanField()
    is_name_taken = serializers.BooleanField(help_text="Whether an organisation has that name already.")

    class Meta:
        model = AccountRequest
        fields = ["id", "created_at", "name", "email", "organisation", "note", "has_account", "is_name_taken"]


class ApprovedSerializer(SentInvitationSerializer):
    organisation = OrganisationSerializer(source="invitation.organisation")
