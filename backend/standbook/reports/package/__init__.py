"""A verification package: one zip from which a result can be checked and recomputed, with no server."""

FORMAT = 1
MANIFEST = "manifest.json"
PROJECT = "project/"
RESULTS = "results.json"
WORKBOOK = "workbook.xlsx"
FIGURES = "figures/"
"""Each document, with the graph behind its numbers."""
