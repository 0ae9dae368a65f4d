from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from standbook.web.common.api import Plain
from standbook.web.jobs.serializers import JobSerializer
from standbook.web.projects.models import Change, Project, ProjectFile, Run
from standbook.web.projects.services.editing import Prefer
from standbook.web.projects.services.runs import documents_of


class ProjectSerializer(serializers.ModelSerializer[Project]):
    class Meta:
        model = Project
        fields = [
            "id",
            "name",
            "organisation",
            "methodology",
            "archived",
            "steps_done",
            "steps_needed",
            "inputs_sha256",
            "created_at",
            "updated_at",
        ]


class OwnerSerializer(Plain):
    organisation = serializers.UUIDField(default=None, help_text="Needed only if you develop projects in several.")


class NewProjectSerializer(OwnerSerializer):
    name = serializers.CharField(default="", max_length=200)
    methodology = serializers.CharField(default="")
    example = serializers.CharField(default="", help_text="In place of a name and a methodology.")


class UploadSerializer(Plain):
    file = serializers.FileField()


class ImportSerializer(OwnerSerializer, UploadSerializer):
    pass


class ImportedSerializer(Plain):
    project = ProjectSerializer()
    notices = serializers.ListField(child=serializers.CharField())


class ArchiveSerializer(Plain):
    archived = serializers.BooleanField()


class StepSchemaSerializer(Plain):
    key = serializers.CharField()
    chapter = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    repeated_for = serializers.CharField(allow_null=True)
    schema = serializers.JSONField()


class MethodologySerializer(Plain):
    key = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    caution = serializers.CharField()
    why_unfit = serializers.ListField(child=serializers.CharField())
    steps = StepSchemaSerializer(many=True)


class ExampleSerializer(Plain):
    key = serializers.CharField()
    name = serializers.CharField()


class ProblemSerializer(Plain):
    page = serializers.CharField(source="location.page")
    path = serializers.CharField(source="location.path")
    where = serializers.CharField(source="location")
    message = serializers.CharField()
    severity = serializers.CharField(help_text="`error` or `missing`.")


class StepSummarySerializer(Plain):
    key = serializers.CharField()
    title = serializers.CharField()
    status = serializers.CharField(help_text="`done`, `incomplete`, `error` or `not_needed`.")
    version = serializers.IntegerField()
    problems = ProblemSerializer(many=True)


@extend_schema_field({"$ref": "#/components/schemas/StepData"})
class StepDataField(serializers.JSONField):
    pass


class StepSerializer(StepSummarySerializer):
    answers = StepDataField()
    suggestions = serializers.JSONField(help_text="Ready-made items, by the path of the list that they belong in.")
    advice = serializers.JSONField(help_text="Help that depends on other answers, by path.")
    defaults = serializers.JSONField(help_text="The `labels` of those on offer, and `notes` on them, by path.")
    insight = serializers.JSONField(help_text="The tables and charts that the wizard shows beneath the step.")


class TakeDefaultSerializer(Plain):
    path = serializers.CharField()
    take = serializers.CharField(help_text="One of the `labels` that the step's `defaults` list for the path.")
    version = serializers.IntegerField(min_value=0, max_value=2**31 - 1, help_text="The version that you read.")


class SaveStepSerializer(Plain):
    answers = StepDataField()
    version = serializers.IntegerField(min_value=0, max_value=2**31 - 1, help_text="The version that you read.")
    prefer = serializers.ChoiceField(
        [each.value for each in Prefer], default=None, help_text="To merge with a later version, and whose changes win."
    )


class FillTableSerializer(Plain):
    path = serializers.CharField(help_text="The table within the step, such as `table` or `trees.curve`.")
    version = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    file = serializers.FileField(default=None, help_text="CSV or xlsx.")
    text = serializers.CharField(default="", trim_whitespace=False, help_text="In place of a file.")
    decimal = serializers.CharField(default="")
    sheet = serializers.CharField(default="")
    encoding = serializers.CharField(default="")


class FilledSerializer(StepSerializer):
    notices = serializers.ListField(child=serializers.CharField())


class TaskSerializer(Plain):
    action = serializers.CharField()
    needs = ProblemSerializer(allow_null=True, help_text="What has to be answered before it can start.")
    why_due = serializers.CharField(help_text="Blank while the stored result answers the inputs.")
    job = JobSerializer(allow_null=True)


class DifferenceSerializer(Plain):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class ConflictSerializer(Plain):
    detail = serializers.CharField()
    version = serializers.IntegerField()
    theirs = DifferenceSerializer(many=True)
    disputed = DifferenceSerializer(many=True)


class PreviewSerializer(Plain):
    result = serializers.DictField(allow_null=True, help_text="As `standbook quantify --json` gives it.")
    figures = serializers.DictField(child=serializers.CharField(), help_text="Where each total's trace begins.")
    blockers = ProblemSerializer(many=True)
    problems = ProblemSerializer(many=True)


class FileSerializer(serializers.ModelSerializer[ProjectFile]):
    class Meta:
        model = ProjectFile
        fields = ["id", "name", "sha256", "size", "created_at"]


class ChangeSerializer(serializers.ModelSerializer[Change]):
    user = serializers.EmailField(source="user.email")

    class Meta:
        model = Change
        fields = ["id", "created_at", "user", "action", "title", "page", "version", "before", "after"]


class RunSerializer(serializers.ModelSerializer[Run]):
    job = JobSerializer()
    pdf_job = JobSerializer(source="result.pdf_job", allow_null=True)
    result = serializers.DictField(source="result.summary", allow_null=True)
    documents = serializers.SerializerMethodField()

    def get_documents(self, run: Run) -> list[str]:
        return documents_of(run)

    class Meta:
        model = Run
        fields = ["number", "period", "created_at", "inputs_sha256", "job", "pdf_job", "result", "documents"]


class StartRunSerializer(Plain):
    period = serializers.SlugField(
        default="", allow_blank=True, help_text="A monitoring period's id, to run it ex post."
    )


class PairSerializer(Plain):
    of = serializers.CharField(source="label")
    first = serializers.FloatField(allow_null=True)
    second = serializers.FloatField(allow_null=True)
    difference = serializers.FloatField()


class ComparisonSerializer(Plain):
    totals = PairSerializer(many=True)
    years = PairSerializer(many=True)
    inputs = DifferenceSerializer(many=True)


class PointSerializer(Plain):
    where = serializers.CharField()
    value = serializers.FloatField()
    url = serializers.CharField(help_text="Its own trace.")


class TermSerializer(Plain):
    name = serializers.CharField(source="label")
    subject = serializers.CharField()
    unit = serializers.CharField()
    is_input = serializers.BooleanField()
    points = PointSerializer(many=True)
    unlisted = serializers.IntegerField(help_text="How many more points there are.")


class EnteredSerializer(Plain):
    page = serializers.CharField()
    path = serializers.CharField()
    place = serializers.CharField()
    stated_source = serializers.CharField()
    uncertainty_pct = serializers.FloatField(allow_null=True)
    evidence = serializers.CharField()


class TreeRowsSerializer(Plain):
    version = serializers.IntegerField(help_text="The number of the import that holds them.")
    rows = serializers.ListField(child=serializers.DictField())
    unlisted = serializers.IntegerField()


class ExplanationSerializer(Plain):
    figure = TermSerializer()
    clause = serializers.CharField()
    equation_mathml = serializers.CharField()
    terms = TermSerializer(many=True)
    entered = EnteredSerializer(allow_null=True)
    trees = TreeRowsSerializer(allow_null=True)
    note = serializers.CharField()
    model_page = serializers.CharField(help_text="For a model's result, the step that leads on to the model.")
