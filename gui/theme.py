"""Light and dark colours for the whole application."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from resources import RESOURCES

Role = QPalette.ColorRole
SETTING = "appearance"
APPEARANCES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str
    base: str
    stripe: str
    text: str
    muted: str
    border: str
    grid: str
    accent: str
    selection: str
    caution: str


LIGHT = Theme(
    dark=False,
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f7f8fa",
    text="#1c2430",
    muted="#5b6573",
    border="#cfd4db",
    grid="#e7eaee",
    accent="#1565b0",
    selection="#d6e7f8",
    caution="#8f4a00",
)
DARK = Theme(
    dark=True,
    window="#25292f",
    base="#1a1d22",
    stripe="#1f2329",
    text="#e4e7eb",
    muted="#a0a9b5",
    border="#444b55",
    grid="#2c3138",
    accent="#6cb2f2",
    selection="#27476b",
    caution="#f0b566",
)


def theme_of(widget: QWidget) -> Theme:
    return DARK if widget.palette().color(Role.Base).lightness() < 128 else LIGHT


def appearance() -> str:
    stored = str(QSettings().value(SETTING))
    return stored if stored in APPEARANCES else "system"


def choose_appearance(name: str) -> None:
    QSettings().setValue(SETTING, name)
    apply_theme()


def apply_theme() -> None:
    hints, choice = QGuiApplication.styleHints(), appearance()
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(choice, Qt.ColorScheme.Unknown))
    theme = DARK if schemes.get(choice, hints.colorScheme()) == Qt.ColorScheme.Dark else LIGHT
    application, sheet = QApplication.instance(), _style_sheet(theme)
    if isinstance(application, QApplication) and application.styleSheet() != sheet:
        application.setPalette(_palette(theme))
        # Fusion outlines a spin box in the window's colour, darkened: unseen on a dark page.
        outlined = _palette(replace(theme, window="#5f6977") if theme.dark else theme)
        application.setPalette(outlined, "QAbstractSpinBox")  # type: ignore[arg-type]
        application.setStyleSheet(sheet)


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor("#343a42" if theme.dark else "#fafbfc"), QColor(theme.window))
    texts = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)
    colours = {
        **dict.fromkeys(texts, theme.text),
        **dict.fromkeys((Role.Base, Role.ToolTipBase, Role.HighlightedText), theme.base),
        **dict.fromkeys((Role.Highlight, Role.Accent, Role.Link), theme.accent),
        Role.AlternateBase: theme.stripe,
        Role.PlaceholderText: theme.muted,
        Role.Mid: theme.border,
    }
    for role, colour in colours.items():
        palette.setColor(role, QColor(colour))
    for role in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#868e99"))
    return palette


def _style_sheet(theme: Theme) -> str:
    size = QApplication.font().pointSizeF()
    return f"""
    QLabel[tone="note"] {{ color: {theme.muted}; }}
    QLabel[tone="caution"] {{ color: {theme.caution}; }}
    QLabel[tone="conclusion"], QLabel[tone="heading"] {{ font-weight: 600; }}
    QLabel[tone="headline"] {{ font-size: {1.6 * size:.0f}pt; font-weight: 600; }}
    QLabel[tone="formula"] {{ font-size: {1.35 * size:.0f}pt; margin: 4px 0 4px 8px; }}
    QLabel[tone="title"] {{ font-size: {2.6 * size:.0f}pt; font-weight: 600; }}
    QAbstractItemView {{
        selection-background-color: {theme.selection}; selection-color: {theme.text};
    }}
    QTableView, QTreeView {{ border: 1px solid {theme.border}; gridline-color: {theme.grid}; }}
    QHeaderView {{ background: {theme.base}; }}
    QHeaderView::section {{
        background: {theme.base}; color: {theme.muted}; padding: 3px 5px;
        border: none; border-bottom: 1px solid {theme.border};
    }}
    QHeaderView::section:vertical {{ border: none; padding: 0 6px; }}
    QTableCornerButton::section {{ background: {theme.base}; border: none; }}
    QTabWidget::pane {{ border: 1px solid {theme.border}; background: {theme.base}; }}
    QTabBar::tab {{
        color: {theme.muted}; padding: 6px 10px; border: none;
        border-bottom: 2px solid transparent;
    }}
    QTabBar::tab:selected {{ color: {theme.text}; border-bottom-color: {theme.accent}; }}
    QTabBar::tab:hover, QTabBar::tab:focus {{ color: {theme.accent}; }}
    QToolBar {{ border: none; padding: 0; }}
    QToolBar QTabBar::tab:selected {{ color: {theme.accent}; border: none; padding: 3px; }}
    QToolButton[autoRaise="true"] {{ color: {theme.accent}; }}
    QMainWindow::separator {{ background: {theme.window}; width: 5px; height: 5px; }}
    QMainWindow::separator:hover {{ background: {theme.border}; }}
    QAbstractItemView::indicator:unchecked, QCheckBox::indicator:unchecked {{
        width: 11px; height: 11px; margin: 1px; background: {theme.base};
        border: 1px solid #868e99; border-radius: 2px;
    }}
    QAbstractItemView::indicator:checked, QCheckBox::indicator:checked {{
        width: 11px; height: 11px; margin: 1px; background: {LIGHT.accent};
        border: 1px solid {theme.accent}; border-radius: 2px;
        image: url("{(RESOURCES / "tick.png").as_posix()}");
    }}
    QCheckBox::indicator:checked:disabled {{ background: #868e99; border-color: #868e99; }}
    QRadioButton::indicator:checked {{
        width: 5px; height: 5px; margin: 1px 0; background: {theme.base};
        border: 4px solid {theme.accent}; border-radius: 6px;
    }}
    QRadioButton::indicator:unchecked {{
        width: 11px; height: 11px; margin: 1px 0; background: {theme.base};
        border: 1px solid #868e99; border-radius: 6px;
    }}
    QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
    QLineEdit {{ border: 1px solid {theme.border}; border-radius: 2px; padding: 2px; }}
    QLineEdit:focus {{ border-color: {theme.accent}; }}
    QAbstractSpinBox QLineEdit, QComboBox QLineEdit {{ border: none; padding: 0; }}
    QStatusBar::item {{ border: none; }}
    QToolTip {{
        background: {theme.base}; color: {theme.text};
        border: 1px solid {theme.border}; padding: 4px;
    }}
    QPushButton:flat {{ color: {theme.accent}; border: none; padding: 2px 0; text-align: left; }}
    QPushButton:flat:hover, QPushButton:flat:focus {{ text-decoration: underline; }}
    QPushButton[primary="true"] {{
        background: {theme.accent}; color: {theme.base}; font-weight: 600;
        border: 2px solid {theme.accent}; border-radius: 4px;
    }}
    QPushButton[primary="true"]:focus {{ border-color: {theme.text}; }}
    QSlider::groove:horizontal {{ height: 4px; background: {theme.border}; border-radius: 2px; }}
    QSlider::handle:horizontal {{
        width: 10px; margin: -5px 0; background: {theme.base};
        border: 2px solid {theme.accent}; border-radius: 7px;
    }}
    QSlider::handle:horizontal:focus {{ background: {theme.accent}; }}
    QSlider::handle:horizontal:disabled {{ border-color: {theme.border}; }}
    QProgressBar {{ background: {theme.border}; border: none; border-radius: 3px; }}
    QProgressBar::chunk {{ background: {theme.accent}; border-radius: 3px; }}
    QScrollBar {{ background: transparent; }}
    QScrollBar:vertical {{ width: 11px; }}
    QScrollBar:horizontal {{ height: 11px; }}
    QScrollBar::handle {{ background: {theme.border}; border-radius: 3px; margin: 2px; }}
    QScrollBar::handle:vertical {{ min-height: 28px; }}
    QScrollBar::handle:horizontal {{ min-width: 28px; }}
    QScrollBar::handle:hover {{ background: {theme.muted}; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    """
