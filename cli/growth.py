"""Stands in until the command table calls `cli.analyses.register`."""

from functools import partial

from cli import analyses

register = partial(analyses.register, id="growth")
