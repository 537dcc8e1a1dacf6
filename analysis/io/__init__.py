"""Failure data in and out. A file is read in stages: formats, tables, inference."""
