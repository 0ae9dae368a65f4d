"""Equations B1–B27, and the tests of applicability."""
