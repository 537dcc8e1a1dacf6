"""The forms that a report can take."""

FORMS = {"pdf": "PDF document", "html": "Web page (HTML)", "xlsx": "Excel workbook"}
PAPERS = {"a4": "A4", "letter": "Letter"}
