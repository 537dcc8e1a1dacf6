"""The special analyses, each declared once for the window, the report and the command line."""
