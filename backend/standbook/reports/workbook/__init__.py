"""A result as a workbook whose formulas are read off its graph."""
