"""The standard command of an analysis: a flag for each setting, and its views or its JSON."""

import argparse
from typing import Any

from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.settings import (
    Amounts,
    Number,
    OneOf,
    Setting,
    SomeOf,
    Switch,
)
from analysis.presentation.blocks import Section, cautions
from analysis.presentation.scope import staleness_words
from analysis.project.project import Project
from cli.command import Commands, add_command, timed
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option, comma_list
from cli.output import print_blocks, print_json, print_warnings


class AnalysisCommand:
    def __init__(self, listing: Listing) -> None:
        self.listing, self.analysis = listing, listing.load()

    def register(self, commands: Commands) -> None:
        parser = add_command(commands, self.listing.id, self.run)
        for setting in (each for each in self.analysis.settings if each.help):
            parser.add_argument(
                setting.flag or f"--{setting.name.replace('_', '-')}",
                dest=setting.name,
                default=argparse.SUPPRESS,
                help=setting.help + f" (default: {setting.default})" * bool(setting.default),
                **_parsing(setting),
            )
        self.add_data_options(parser)
        add_json_option(parser)

    def add_data_options(self, parser: argparse.ArgumentParser) -> None:
        add_data_options(parser)

    def read(self, args: argparse.Namespace) -> Project:
        return read_data(args)

    def data_json(self, project: Project) -> dict[str, object]:
        return data_json(project)

    def run(self, args: argparse.Namespace) -> None:
        project = self.read(args)
        for setting in (each for each in self.analysis.settings if each.name in args):
            given = getattr(args, setting.name)
            project = setting.applied(project, tuple(given) if isinstance(given, list) else given)
        findings, seconds = timed(self.analysis.run, project)
        if args.json:
            print_warnings(getattr(findings.result, "warnings", ()))
            results = self.analysis.json(project, findings)
            print_json({"data": self.data_json(project), "seconds": seconds, **results})
        else:
            blocks = *cautions(staleness_words(project)), *self.analysis.blocks(project, findings)
            print_blocks([Section(self.listing.title, blocks)])


def _parsing(setting: Setting) -> dict[str, Any]:
    match setting:
        case Switch():
            return {"action": "store_true"}
        case Number(whole=whole):
            return {"type": int if whole else float, "metavar": setting.metavar}
        case OneOf(parse=parse, choices=choices):
            return {"type": parse, "choices": choices, "metavar": setting.metavar}
        case SomeOf(may_be_empty=may_be_empty):
            names = _names_or_none if may_be_empty else comma_list
            return {"type": names, "metavar": setting.metavar or "NAMES"}
        case Amounts(repeated=repeated):
            action = "append" if repeated else "store"
            return {"type": _amounts, "action": action, "metavar": "NAME=VALUE,..."}
    return {"metavar": setting.metavar}


def _names_or_none(text: str) -> tuple[str, ...]:
    return () if text.strip() in ("", "none") else comma_list(text)


def _amounts(text: str) -> dict[str, float]:
    pairs = (each.rpartition("=") for each in comma_list(text))
    try:
        values = {name.strip(): float(value) for name, _, value in pairs}
    except ValueError:
        values = {}
    if not values or "" in values:
        raise argparse.ArgumentTypeError("write it as NAME=NUMBER,NAME=NUMBER, such as E=2.5,F=10")
    return values


COMMAND = AnalysisCommand
