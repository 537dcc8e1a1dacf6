"""The kinds of report, and the forms that one can take."""

KINDS = {
    "ranking": "Ranking: two pages, with the leading models over the data",
    "release": "Release: two pages, with the answer, its history and a line to sign",
    "full": "Full: a summary page, the whole ranking, and these sections",
}
FORMS = {"pdf": "PDF document", "html": "Web page (HTML)", "xlsx": "Excel workbook"}
PAPERS = {"a4": "A4", "letter": "Letter"}
