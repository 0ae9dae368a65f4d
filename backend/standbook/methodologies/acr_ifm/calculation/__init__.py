"""Equations 1–28, and the tests of eligibility."""
