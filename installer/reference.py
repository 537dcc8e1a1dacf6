"""Writes the manual's reference page from the docstrings: `python -m installer.reference`."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterator

from analysis import scripting
from installer.environment import ROOT

PAGE = ROOT / "docs" / "reference.md"
_PREFACE = """# Scripting reference

Every public name of `failcast`, made from its docstring by `python -m installer.reference`.
[Scripting](scripting.md) is the introduction. The examples take these as given, in a folder that
holds the example files:

```text
>>> import failcast
>>> record = failcast.FailureRecord.from_gaps(...)    # the first 26 points of ntds.csv
>>> counts = failcast.FailureRecord.from_counts(...)  # guo.csv
```"""
_SECTION = re.compile(r"^(Args|Attributes|Returns|Example):\n", re.MULTILINE)
_ENTRY = re.compile(r"^([\w, ]+): ", re.MULTILINE)


def reference_page() -> str:
    public = {name: getattr(scripting, name) for name in sorted(scripting.__all__)}
    functions = {name: each for name, each in public.items() if not inspect.isclass(each)}
    classes = {name: each for name, each in public.items() if inspect.isclass(each)}
    parts = [_PREFACE]
    for title, group in (("Functions", functions), ("Classes", classes)):
        parts += [f"## {title}", ", ".join(f"`{name}`" for name in group)]
        for name, each in group.items():
            parts += [f"### {name}", *_described(name, each)]
    return "\n\n".join(parts) + "\n"


def public_members(public: object) -> dict[str, object]:
    """A class's own properties but the internal ones, and its methods that have an example."""
    own = vars(public) if inspect.isclass(public) else {}
    fields = getattr(public, "__dataclass_fields__", ())
    names = (name for name in own if not name.startswith("_") and name not in fields)
    members = {name: getattr(public, name) for name in names if hasattr(own[name], "__get__")}
    return {
        name: each
        for name, each in members.items()
        if not (each.__doc__ or "").startswith("Internal:")
        and (not callable(each) or "Example:" in (each.__doc__ or ""))
    }


def _described(name: str, public: Callable[..., object]) -> Iterator[str]:
    if not inspect.isclass(public):
        yield f"`{name}({_arguments(public)})`"
    summary, *sections = _SECTION.split(inspect.getdoc(public) or "")
    yield summary.strip()
    for title, indented in zip(sections[::2], sections[1::2], strict=True):
        text = textwrap.dedent(indented).strip()
        if title == "Example":
            yield f"```text\n{text}\n```"
        elif title == "Returns":
            yield f"Returns {text[0].lower()}{text[1:]}"
        else:
            _, *entries = _ENTRY.split(text)
            heading = "Argument" if title == "Args" else "Attribute"
            yield _table(heading, dict(zip(entries[::2], entries[1::2], strict=True)))
    members = public_members(public)
    derived = {
        key: inspect.getdoc(each) or "" for key, each in members.items() if not callable(each)
    }
    if derived:
        yield _table("Property", derived)
    for key, member in members.items():
        if callable(member):
            yield from (f"#### {name}.{key}", *_described(key, member))


def _arguments(function: Callable[..., object]) -> str:
    words: list[str] = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        default = repr(each.default)
        if each.default is each.empty:
            words.append(each.name)
        else:
            words.append(f"{each.name}={default if len(default) < 20 else '...'}")
    return ", ".join(word for word in words if word != "self")


def _table(heading: str, meanings: dict[str, str]) -> str:
    rows = (
        f"| `{names.replace(', ', '`, `')}` | {' '.join(text.split())} |"
        for names, text in meanings.items()
    )
    return "\n".join([f"| {heading} | Meaning |", "|---|---|", *rows])


if __name__ == "__main__":
    PAGE.write_text(reference_page(), encoding="utf-8", newline="\n")
