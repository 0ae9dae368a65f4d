"""Submissions, and their review by a verification body."""
