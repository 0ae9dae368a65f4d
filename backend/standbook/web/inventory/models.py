from django.db import models

from standbook.web.common.models import AppendOnly
from standbook.web.jobs.models import Job
from standbook.web.projects.models import Project


class MonitoringPeriod(models.Model):
    """Rewritten from the project's pages at each change. The pages are what a run freezes."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="periods")
    key = models.CharField(max_length=40)
    name = models.TextField()
    start = models.DateField(null=True)
    end = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_period_per_key")]

    def __str__(self) -> str:
        return self.name


class InventoryVersion(AppendOnly):
    """An inventory's files and choices, frozen when it was asked to import."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="imports")
    number = models.PositiveIntegerField()
    inventory = models.CharField(max_length=40)
    key = models.CharField(max_length=64, help_text="The hash of `spec` and the software's version.")
    spec = models.JSONField()
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_import_per_number")]

    def __str__(self) -> str:
        return f"Import {self.number}"

    @property
    def file_list(self) -> list[tuple[str, str]]:
        sources = [*self.spec["sources"].values(), *self.spec["more_trees"], self.spec.get("density_file")]
        return sorted({(each["name"], each["sha256"]) for each in sources if each})


class ImportResult(AppendOnly):
    """With any error, it has findings and nothing else."""

    version = models.OneToOneField(InventoryVersion, models.PROTECT, related_name="result")
    errors = models.PositiveIntegerField()
    warnings = models.PositiveIntegerField()
    findings = models.JSONField(help_text="The first few of each kind.")
    findings_sha256 = models.CharField(max_length=64)
    details = models.JSONField(default=dict)
    plots_sha256 = models.CharField(max_length=64, blank=True)
    trees_sha256 = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"Result of {self.version}"


class Plot(models.Model):
    version = models.ForeignKey(InventoryVersion, models.PROTECT, related_name="plots")
    name = models.TextField()
    stratum = models.TextField()
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    measured_on = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
