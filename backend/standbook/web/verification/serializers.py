from dataclasses import asdict
from typing import Any

from rest_framework import serializers

from standbook.web.common.api import Plain
from standbook.web.jobs.serializers import JobSerializer
from standbook.web.verification.models import (
    Analysis,
    Comment,
    Draw,
    Misstatement,
    Opinion,
    Review,
    State,
    Submission,
    TeamMember,
)
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.publishing import in_public


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    result = serializers.JSONField(source="summary")
    job = JobSerializer()
    package_sha256 = serializers.CharField(source="package.sha256", allow_null=True)
    files = serializers.JSONField(source="run.inputs.files", help_text="The SHA-256 of each, by its name.")

    class Meta:
        model = Submission
        fields = [
            "revision",
            "created_at",
            "sha256",
            "software_version",
            "first_day",
            "last_day",
            "note",
            "result",
            "files",
            "job",
            "package_sha256",
        ]


class TeamMemberSerializer(serializers.ModelSerializer[TeamMember]):
    user = serializers.CharField()

    class Meta:
        model = TeamMember
        fields = ["user", "role", "is_serving"]


class OpinionSerializer(serializers.ModelSerializer[Opinion]):
    revision = serializers.IntegerField(source="submission.revision")
    public_statement = serializers.SerializerMethodField(help_text="What the registry publishes of the statement.")
    withdrawn = serializers.CharField(source="review.retraction.reason", allow_null=True, help_text="Why, if it is.")

    class Meta:
        model = Opinion
        fields = [
            *("kind", "revision", "created_at", "work", "statement", "vintages", "materiality_pct"),
            *("assurance", "scope", "accreditation", "public_statement", "withdrawn"),
        ]

    def get_public_statement(self, opinion: Opinion) -> str:
        return in_public(opinion.statement, opinion.submission)


class MisstatementSerializer(serializers.ModelSerializer[Misstatement]):
    class Meta:
        model = Misstatement
        fields = ["id", "description", "tonnes", "cleared", "origin"]


class ReviewSummarySerializer(serializers.ModelSerializer[Review]):
    class Meta:
        model = Review
        fields = ["id", "project", "project_name", "body", "period", "title", "state", "created_at"]


class ReviewSerializer(ReviewSummarySerializer):
    latest = SubmissionSerializer()
    team = TeamMemberSerializer(many=True)
    misstatements = MisstatementSerializer(many=True)
    materiality = serializers.SerializerMethodField()
    opinion = serializers.SerializerMethodField(help_text="For the developer, null until it is signed.")
    report_job = JobSerializer(source="signature.job", allow_null=True)

    class Meta(ReviewSummarySerializer.Meta):
        fields = [
            *ReviewSummarySerializer.Meta.fields,
            "latest",
            "team",
            "misstatements",
            "materiality",
            "opinion",
            "report_job",
        ]

    def get_materiality(self, review: Review) -> dict[str, Any]:
        found = materiality_of(review)
        return asdict(found) | {"is_exceeded": found.is_exceeded}

    def get_opinion(self, review: Review) -> dict[str, Any] | None:
        is_shown = review.state == State.CONCLUDED or not self.context["is_developer"]
        return OpinionSerializer(review.opinion).data if review.opinion and is_shown else None


class CommentSerializer(serializers.ModelSerializer[Comment]):
    user = serializers.CharField()

    class Meta:
        model = Comment
        fields = ["created_at", "user", "act", "text", "file_name", "file_sha256"]


class FindingSerializer(Plain):
    number = serializers.IntegerField(source="finding.number")
    kind = serializers.CharField(source="finding.kind")
    title = serializers.CharField(source="finding.title")
    pin = serializers.CharField(source="finding.pin")
    place = serializers.CharField(source="finding.place")
    state = serializers.CharField(source="finding.state")
    is_carried = serializers.BooleanField()
    thread = CommentSerializer(many=True)


class DrawSerializer(serializers.ModelSerializer[Draw]):
    class Meta:
        model = Draw
        fields = ["id", "created_at", "step", "title", "seed", "order", "reason"]


class AnalysisSerializer(serializers.ModelSerializer[Analysis]):
    job = JobSerializer()
    headline = serializers.CharField(source="result.headline", allow_null=True)
    values = serializers.DictField(source="result.values", allow_null=True)
    blocks = serializers.ListField(source="result.blocks", allow_null=True)

    class Meta:
        model = Analysis
        fields = ["id", "kind", "title", "given", "draw", "job", "headline", "values", "blocks"]
