"""The kinds of report, and the forms that one can take."""

KINDS = {
    "ranking": "Ranking: one page, with the models in order and their predictions",
    "release": "Release: one page, with the verdict, its criteria and a line to sign",
    "full": "Full: a summary page, the whole ranking, and these sections",
}
FORMS = {"pdf": "PDF document", "html": "Web page", "xlsx": "Excel workbook"}
PAPERS = {"a4": "A4", "letter": "Letter"}
