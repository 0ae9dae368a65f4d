from typing import Any

from rest_framework import serializers

from standbook.web.common.api import Plain
from standbook.web.inventory.models import InventoryVersion, MonitoringPeriod, Plot
from standbook.web.jobs.serializers import JobSerializer


class ParcelSerializer(Plain):
    name = serializers.CharField(source="tract.name")
    area_ha = serializers.FloatField(source="tract.area_ha")
    geometry = serializers.SerializerMethodField(help_text="GeoJSON, or null for a typed area.")

    def get_geometry(self, listed: dict[str, Any]) -> dict[str, Any] | None:
        return listed["tract"].shape.__geo_interface__ if listed["tract"].pieces else None


class StratumSerializer(ParcelSerializer):
    stratification = serializers.CharField()


class PeriodSerializer(serializers.ModelSerializer[MonitoringPeriod]):
    class Meta:
        model = MonitoringPeriod
        fields = ["key", "name", "start", "end"]


class PlotSerializer(serializers.ModelSerializer[Plot]):
    class Meta:
        model = Plot
        fields = ["name", "stratum", "latitude", "longitude", "measured_on"]


class ImportSerializer(serializers.ModelSerializer[InventoryVersion]):
    job = JobSerializer()
    error_count = serializers.IntegerField(source="result.errors", allow_null=True)
    warning_count = serializers.IntegerField(source="result.warnings", allow_null=True)
    findings = serializers.ListField(source="result.findings", allow_null=True)

    class Meta:
        model = InventoryVersion
        fields = ["number", "inventory", "created_at", "spec", "job", "error_count", "warning_count", "findings"]
