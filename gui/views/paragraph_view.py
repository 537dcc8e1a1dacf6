"""Paragraphs on screen, with a link for each change that they offer."""

from html import escape

from PySide6.QtCore import Qt, Signal

from analysis.presentation.blocks import Offer, Paragraph
from analysis.presentation.formulas import formula_html
from gui.widgets import Text

Flag = Qt.TextInteractionFlag


class ParagraphView(Text):
    offer_taken = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.offers: list[Offer] = []
        self.setTextInteractionFlags(Flag.TextSelectableByMouse)
        self.linkActivated.connect(lambda place: self.offer_taken.emit(self.offers[int(place)]))

    def show_block(self, *paragraphs: Paragraph) -> None:
        """Several run on as one, in the tone of the first. With none, it hides."""
        had_links, self.offers = bool(self.offers), [p.offer for p in paragraphs if p.offer]
        if had_links != bool(self.offers):
            links = Flag.TextBrowserInteraction if self.offers else Flag.TextSelectableByMouse
            self.setTextInteractionFlags(links)
        rich = any(each.offer or each.tone == "formula" for each in paragraphs)
        self.setTextFormat(Qt.TextFormat.RichText if rich else Qt.TextFormat.PlainText)
        self.say(" ".join(self._markup(each) if rich else each.text for each in paragraphs))
        if paragraphs:
            self.set_tone(paragraphs[0].tone)

    def _markup(self, paragraph: Paragraph) -> str:
        text = (formula_html if paragraph.tone == "formula" else escape)(paragraph.text)
        offer = paragraph.offer
        if offer is None:
            return text
        return f'{text} <a href="{self.offers.index(offer)}">{escape(offer.label)}</a>'
