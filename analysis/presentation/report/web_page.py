"""A report as one HTML file that needs nothing else, and runs nothing."""

from base64 import b64encode
from collections.abc import Callable
from html import escape

from analysis.presentation.blocks import Block, HeatMap, Paragraph, Plot, Section, Table
from analysis.presentation.formulas import formula_html
from analysis.presentation.report.document import Report
from analysis.progress import Progress, no_progress

DrawSvg = Callable[[Plot | HeatMap], bytes]

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
  max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2 { color: #0b4a78; break-after: avoid; }
h1 { font-size: 1.7rem; margin-bottom: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.2rem; margin-top: 2rem; border-bottom: 1px solid #0b4a78; }
.headline { font-size: 1.35rem; font-weight: 600; margin: .6rem 0; }
.formula { font: 1.15rem Cambria, Georgia, serif; margin-left: 1.5rem; }
.signature { margin-top: 2.5rem; }
p:has(+ figure) { break-after: avoid; }
.conclusion { font-weight: 600; }
.caution { border-left: 4px solid #b36200; background: #fdf3e4; padding: .4rem .7rem; }
.note, figcaption { color: #4d5663; font-size: .87rem; }
.table { overflow-x: auto; margin-top: 1rem; }
table { border-collapse: collapse; width: 100%; font-size: .87rem; }
caption { text-align: left; font-weight: 600; font-size: 1rem; padding-bottom: .3rem; }
th, td { padding: .2rem .5rem; text-align: right; vertical-align: top; }
td { font-variant-numeric: tabular-nums; white-space: nowrap; }
th { border-bottom: 1px solid; vertical-align: bottom; }
.text { text-align: left; white-space: normal; }
tbody tr:nth-child(even) { background: #f1f3f6; }
figure { margin: 1rem 0; break-inside: avoid; }
img { max-width: 100%; }
@media print { nav { display: none; } .summary:has(+ nav) { break-after: page; }
  .table { overflow: visible; }
  html, body { font-size: 8.5pt; line-height: 1.3; margin: 0; padding: 0; max-width: none; }
  table { font-size: 7pt; } th, td { padding: .1rem .25rem; } p { margin: .4rem 0; }
  h2 { margin: 1rem 0 .4rem; } img { max-height: 8cm; } }
"""


def web_page(report: Report, draw: DrawSvg, progress: Progress = no_progress) -> str:
    sections = [*report.summary, *report.sections]

    def section_html(number: int, section: Section) -> str:
        parts = [f'<h2 id="section-{number}">{escape(section.title)}</h2>']
        for block in section.blocks:
            progress(number / len(sections), section.title)
            parts.append(_block(block, draw))
        return "\n".join(parts)

    bodies = [section_html(*each) for each in enumerate(sections)]
    start = len(report.summary)
    links = "".join(
        f'<li><a href="#section-{number}">{escape(section.title)}</a></li>'
        for number, section in enumerate(report.sections, start)
    )
    opening = ['<div class="summary">', *bodies[:start], "</div>"]
    if links:
        opening.append(f"<nav><h2>Contents</h2><ul>{links}</ul></nav>")
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(report.full_title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
            f"<h1>{escape(report.full_title)}</h1>",
            _paragraph(report.imprint, "note"),
            *(opening if report.summary else []),
            *bodies[start:],
            "</body>\n</html>\n",
        ]
    )


def _block(block: Block, draw: DrawSvg) -> str:
    if isinstance(block, Paragraph):
        return _paragraph(block.text, block.tone)
    if isinstance(block, Table):
        return _table(block) + _paragraph(block.note, "note")
    source = f"data:image/svg+xml;base64,{b64encode(draw(block)).decode()}"
    caption = f"<figcaption>{escape(block.note)}</figcaption>" if block.note else ""
    return f'<figure><img alt="{escape(block.title)}" src="{source}">{caption}</figure>'


def _paragraph(text: str, tone: str) -> str:
    markup = formula_html(text) if tone == "formula" else escape(text)
    return f'<p class="{tone}">{markup}</p>' if text else ""


def _table(table: Table) -> str:
    kinds = [' class="text"' if column.is_text else "" for column in table.columns]
    headings, columns = [], []
    for column, kind in zip(table.columns, kinds, strict=True):
        tooltip = f' title="{escape(column.tooltip)}"' if column.tooltip else ""
        headings.append(f'<th scope="col"{kind}{tooltip}>{escape(column.heading)}</th>')
        texts = map(escape, column.all_texts())
        columns.append([f"<td{kind}>{text}</td>" for text in texts])
    rows = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    return (
        f'<div class="table"><table><caption>{escape(table.title)}</caption>\n'
        f"<thead><tr>{''.join(headings)}</tr></thead>\n<tbody>{rows}</tbody></table></div>"
    )
