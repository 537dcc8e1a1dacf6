"""All that a program can lean on: names, arguments, attributes, flags and JSON keys.

Run on each release, this wrote a tests/fixtures/released_surface*.json, which may not change.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import sys
from pathlib import Path

import analysis
from cli.app import COMMANDS, main

TWO = "--models=goel-okumoto,geometric"
JSON_RUNS = (
    "inspect --points",
    f"fit {TWO} --details",
    f"rank {TWO}",
    "forecast --models=auto,goel-okumoto --horizon=50 --target-intensity=0.01",
    f"study {TWO} --generators=duane --method=ml --sequences=2 --jobs=1",
    f"segments {TWO} --runs=5",
    "growth",
    "phases",
    "compare {examples}/ntds.csv --models=goel-okumoto --target-mtbf=30",
    "covariates --hazards=geometric --budget=10",
    "modules --metrics={examples}/module-metrics.csv",
)
OWN_DATA = {"covariates": "effort.csv", "modules": "modules.csv"}


def arguments(name, function):
    """A positional argument is promised in its place. A default is promised if it is plain."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if each.kind is each.KEYWORD_ONLY else place
        plain = isinstance(each.default, str | float | int | tuple | None)
        yield f"{name}({where}: {each.name}{f'={each.default!r}' if plain else ''})"


def names():
    for name in analysis.__all__:
        public = getattr(analysis, name)
        yield name
        if dataclasses.is_dataclass(public):
            members = {*dir(public), *(field.name for field in dataclasses.fields(public))}
            for member in (each for each in members if not each.startswith("_")):
                yield f"{name}.{member}"
                if inspect.isroutine(method := getattr(public, member, None)) and callable(method):
                    yield from arguments(f"{name}.{member}", method)
        if public is not analysis.InputError:
            yield from arguments(name, public)


def output(*words):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(words) == 0
    return printed.getvalue()


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")


def surface(data):
    found = {"names": set(names())}
    for command in COMMANDS:
        usage = output(command, "--help").partition("\n\n")[0]
        found[f"{command} flags"] = set(re.findall(r"--[\w-]+", usage))
    for command, *options in map(str.split, JSON_RUNS):
        file = data.with_name(OWN_DATA.get(command, data.name))
        options = [each.format(examples=data.parent) for each in options]
        printed = json.loads(output(command, str(file), *options, "--json"))
        found[f"{command} keys"] = set(keys(printed, ""))
    return found


if __name__ == "__main__":
    print(
        json.dumps(
            {part: sorted(each) for part, each in surface(Path(sys.argv[1])).items()}, indent=1
        )
    )
