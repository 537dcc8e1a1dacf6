"""Asking for a tracker's address and token, and for leave to ask a tracker that a project names."""

import hashlib
from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.remote import tokens
from analysis.io.remote.addresses import TRACKERS, Address, parse_address, tracker_of
from analysis.io.remote.opening import open_document
from analysis.progress import Progress
from analysis.wording import listed
from gui.dialogs import dialog_buttons
from gui.project_files import prompts
from gui.widgets import Choice, Text, show_message
from gui.worker import Worker

APPROVED_SETTING = "trackers/approved"


class TrackerDialog(QDialog):
    """It stays open during the fetch, so that a refusal can be put right where it was typed."""

    fetched = Signal(object)
    """The Document."""

    def __init__(self, parent: QWidget, url: str = "", tracker: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle("Open from a tracker")
        self.worker = Worker("Reading", self)
        self.address = QLineEdit(
            tokens.without_credentials(url),
            placeholderText="Paste the address of the project's issues from the browser",
        )
        self.address.setMinimumWidth(self.fontMetrics().averageCharWidth() * 72)
        self.kind = Choice("Tracker", {"": "Choose\u2026"} | TRACKERS)
        self.email = QLineEdit(placeholderText="For Jira Cloud only")
        self.token = QLineEdit(
            placeholderText="Not needed if it is saved, or the project is public"
        )
        self.token.setEchoMode(QLineEdit.EchoMode.Password)
        self.status, self.problem = Text(tone="note"), Text(tone="caution")
        buttons, self.open_button = dialog_buttons(self, "Read")
        forget = buttons.addButton("&Forget the token", QDialogButtonBox.ButtonRole.ResetRole)
        form = self._form = QFormLayout(self)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        form.addRow("&Address", self.address)
        form.addRow("T&racker", self.kind)
        form.addRow("&Email", self.email)
        form.addRow("&Token", self.token)
        for widget in (self.status, self.problem, buttons):
            form.addRow(widget)
        self._recognise()
        self.kind.set_value(tracker or self.kind.value())
        self._follow_kind()
        self._rest()
        forget.clicked.connect(self._forget)
        self.address.textChanged.connect(self._recognise)
        self.kind.currentIndexChanged.connect(self._follow_kind)
        self.worker.progressed.connect(lambda _, step: self.status.setText(f"{step}\u2026"))
        self.worker.crashed.connect(self._rest)

    def accept(self) -> None:
        if (address := self._typed()) is None:
            return
        token, email = self.token.text().strip(), self.email.text().strip()
        if token and email and address.tracker == "jira":
            token = f"{email}:{token}"
        self.problem.say("")
        self.open_button.setEnabled(False)
        self.worker.start(partial(_fetch, address, token), partial(self._take, address), self._rest)

    def done(self, result: int) -> None:
        self.worker.stop()
        super().done(result)

    def _typed(self) -> Address | None:
        self.address.setText(tokens.without_credentials(self.address.text()))
        try:
            return parse_address(self.address.text(), self.kind.value())
        except InputError as error:
            self._rest(str(error))
            return None

    def _take(self, address: Address, found: tuple[Document, bool]) -> None:
        document, is_for_this_run = found
        _approve([address])
        super().accept()
        self.fetched.emit(document)
        if is_for_this_run:
            text = (
                "This computer has no key store, so the token is kept only until Failcast closes."
            )
            show_message(self.parentWidget(), "Token", text)

    def _rest(self, problem: str = "") -> None:
        self.status.setText("Failcast only reads. A token is kept in the system's key store.")
        self.problem.say(problem)
        self.open_button.setEnabled(True)

    def _forget(self) -> None:
        if address := self._typed():
            self.token.clear()
            self._rest()
            said = partial(self.status.setText, f"No token is kept for {address.host} now.")
            self.worker.start(lambda _: tokens.forget(address.host), lambda _: said())

    def _recognise(self) -> None:
        self.kind.set_value(tracker_of(self.address.text().strip()) or self.kind.value())

    def _follow_kind(self) -> None:
        self._form.setRowVisible(self.email, self.kind.value() == "jira")


def may_ask(parent: QWidget, addresses: Iterable[Address]) -> bool:
    """An address that this user has not read from before is shown first."""
    if not (unknown := [each for each in addresses if _digest(each) not in _approved()]):
        return True
    text = (
        f"This project reads its bugs from {listed(dict.fromkeys(each.host for each in unknown))}. "
        "Any token that you have for that host is sent with the request."
    )
    if not prompts.offer(parent, "\n\n".join([text, *(e.url[:300] for e in unknown[:5])]), "&Read"):
        return False
    _approve(unknown)
    return True


def _fetch(address: Address, token: str, progress: Progress) -> tuple[Document, bool]:
    """Also whether a token lasts only for this run. One that did not work is not kept at all."""
    if not token:
        return open_document(address.url, address.tracker, progress), False
    tokens.use_in_this_run(address.host, token)
    try:
        document = open_document(address.url, address.tracker, progress)
    except BaseException:
        tokens.use_in_this_run(address.host, "")
        raise
    return document, not tokens.store(address.host)


def _approved() -> list[str]:
    return str(QSettings().value(APPROVED_SETTING, "")).split()


def _approve(addresses: Iterable[Address]) -> None:
    digests = dict.fromkeys([*_approved(), *map(_digest, addresses)])
    QSettings().setValue(APPROVED_SETTING, " ".join(digests))


def _digest(address: Address) -> str:
    return hashlib.sha256(address.url.encode(errors="replace")).hexdigest()
