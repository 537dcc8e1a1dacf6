"""The command line's frame: find the command, run it, and turn refusals into one message."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from analysis.errors import InputError, for_terminal
from analysis.io.remote.tokens import without_credentials
from analysis.presentation.analyses.catalog import ANALYSES
from analysis.start_up import defer_unused_numpy
from analysis.version import VERSION
from cli.abbreviations import StableParser
from cli.catalog import COMMANDS
from cli.streams import fall_silent, is_closed_pipe, print_message, tolerate_any_encoding

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str]) -> int:
    """Run the command in `argv`, which leaves out the program's name. Returns the exit status."""
    tolerate_any_encoding()
    try:
        status = _run(argv)
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError as error:
        if is_closed_pipe(error):
            fall_silent()
            return PIPE_CLOSED
        place = f"{error.filename} cannot be used: " if error.filename else ""
        print_message(f"failcast: {place}{error.strerror or error}.")
        return BAD_INPUT
    return status


def _run(argv: Sequence[str]) -> int:
    # No message may repeat a token that was pasted in an address.
    argv, args = list(map(without_credentials, argv)), argparse.Namespace()
    try:
        build_parser(next((word for word in argv if word in COMMANDS), None)).parse_args(argv, args)
        # The analysis loads it on first use. That is start-up, which `seconds` leaves out.
        defer_unused_numpy()
        import_module("scipy.special")
        return args.run(args) or 0
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        print_message(f"failcast: {_with_file(for_terminal(str(error)), args)}")
        return BAD_INPUT
    except KeyboardInterrupt:
        print_message("failcast: interrupted.")
        return INTERRUPTED


def build_parser(command: str | None = None) -> argparse.ArgumentParser:
    """Only the named command is loaded and has its options."""
    parser = StableParser(
        prog="failcast",
        description="Software reliability growth analysis. With no command, or with only the "
        "name of a file, the window opens.",
        epilog="'failcast COMMAND --help' lists the options of a command.",
    )
    parser.add_argument("--version", action="version", version=f"Failcast {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        if name != command:
            commands.add_parser(name, help=summary)
        elif name in ANALYSES:
            import_module(".analyses", __package__).register(commands, name)
        else:
            import_module(f".{name}", __package__).register(commands)
    return parser


def _with_file(message: str, args: argparse.Namespace) -> str:
    """A refusal is about FILE, unless it names one of the files that the command reads."""
    paths = [getattr(args, name, None) for name in ("file", "metrics_file", "source")]
    named = any(path and Path(path).name in message for path in paths)
    return f"{paths[0]}: {message}" if paths[0] and not named else message
