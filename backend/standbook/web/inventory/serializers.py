from typing import Any

import shapely
from rest_framework import serializers

from standbook.web.inventory.models import InventoryVersion, MonitoringPeriod, Parcel, Plot, Stratum, Tract
from standbook.web.jobs.serializers import JobSerializer


class ParcelSerializer(serializers.ModelSerializer[Any]):
    geometry = serializers.SerializerMethodField(help_text="GeoJSON, or null for a typed area.")

    class Meta:
        model = Parcel
        fields = ["name", "area_ha", "geometry"]

    def get_geometry(self, tract: Tract) -> dict[str, Any] | None:
        return shapely.from_wkb(bytes(tract.shape)).__geo_interface__ if tract.shape else None


class StratumSerializer(ParcelSerializer):
    class Meta:
        model = Stratum
        fields = ["stratification", "name", "area_ha", "geometry"]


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
