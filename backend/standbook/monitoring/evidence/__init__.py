"""Tests of whether what was measured can stand for a period, whatever the standard."""
