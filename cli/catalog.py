"""The commands and their summaries. The list of them is printed without loading any."""

from analysis.presentation.analyses.catalog import ANALYSES

COMMANDS = {
    "inspect": "show how a file is read, and its trend",
    "fit": "estimate each model's parameters and test its fit",
    "rank": "rank the models by how well they predict",
    "forecast": "forecast failures, reliability and the chance of meeting a target",
    "ready": "give the chance that exit criteria hold on the planned day",
    "update": "read a project's source again, record the forecast, and save",
    "report": "write a report as PDF, HTML or xlsx",
    "compare": "compare data sets: trend, best model, intensity and forecast",
    "convert": "write the data as plain CSV, as a workbook, in CASRE's format or as a project",
    **{id: each.summary for id, each in ANALYSES.items()},
    "simulate": "simulate failure data from a model",
    "study": "validate models on simulated sequences, or on many real data sets",
    "segments": "combine the models that describe each segment of the past best",
}
