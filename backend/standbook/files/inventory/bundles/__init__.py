"""Layouts that spread an inventory over linked tables, each made into one sheet of trees with their plots."""
