"""The options that put questions to a forecast, and that define the user's combinations.

An option that is not given is absent from the parsed arguments, so a project keeps its own value.
"""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from analysis.errors import InputError
from analysis.forecasting.catalog import own_ensemble
from analysis.forecasting.settings import Combination, Rule, TargetKind
from analysis.project.project import Project

_SETTINGS = ("level", "next_points", "seed")
_TIMES = ("horizon", "mission_time", "field_time", "objective_mtbf")
_DEMONSTRATION = ("consumer_risk", "supplier_risk", "discrimination")
_TARGETS: dict[TargetKind, str] = {
    "intensity": "the failure rate at which to release, such as 0.25, 2/7 or '2 per week'",
    "mtbf": "the MTBF at which to release, such as 500 or '3 days'",
    "reliability": "the reliability at which to release, such as 0.99",
}


def add_forecast_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "forecast (a time is a number in the data's unit, or has its own, as in 14d or '2 weeks')"
    )
    add = partial(group.add_argument, default=argparse.SUPPRESS)
    add("--horizon", metavar="H", help="a time ahead, or a date (default: a fifth of the duration)")
    add("--mission-time", metavar="T", help="for reliability (default: --horizon)")
    add("--level", type=float, help="of every interval (default: 0.9)")
    add("--next-points", type=int, metavar="N", help="failures or intervals to list (default: 5)")
    add("--seed", type=int, help="for the draws behind the intervals (default: 0)")
    add_target_options(group)
    add(
        "--costs",
        type=_costs,
        metavar="TEST,FIX,FIELD",
        help="of a unit of test time (or as in 800/day), a fix in test and a failure in the field",
    )
    add("--field-time", metavar="T", help="how long the release is in use (default: the duration)")
    group = parser.add_argument_group("reliability demonstration")
    add = partial(group.add_argument, type=float, default=argparse.SUPPRESS)
    add("--objective-mtbf", type=str, metavar="X", help="default: the one that the target implies")
    add("--consumer-risk", metavar="P", help="of accepting bad software (default: 0.1)")
    add("--supplier-risk", metavar="P", help="of rejecting good software (default: 0.1)")
    add("--discrimination", metavar="RATIO", help="how much worse bad software is (default: 2)")
    add("--demonstration-first", type=int, metavar="POINT", help="where the test began")
    add_combination_option(parser)


def add_target_options(parser: argparse._ActionsContainer) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    for kind, text in _TARGETS.items():
        add(f"--target-{kind}", default=argparse.SUPPRESS, metavar="X", help=text)


def add_combination_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--combination",
        action="append",
        type=_combination,
        default=argparse.SUPPRESS,
        metavar="NAME:RULE:MODELS[:NUMBERS]",
        help="define one for --models, such as mine:fixed:geometric,duane:2,1. RULE is fixed or "
        "order (NUMBERS are weights), or accuracy (how many recent predictions count)",
    )


def with_forecast_options(args: argparse.Namespace, project: Project) -> Project:
    """The project with whichever of these options were given. Apply it before --models."""
    given, base = vars(args), project.forecast
    changes: dict[str, Any] = {name: given[name] for name in _SETTINGS if name in given}
    plan = {name: given[name] for name in _DEMONSTRATION if name in given}
    if "demonstration_first" in given:
        plan["first"] = given["demonstration_first"]
    added = given.get("combination", [])
    kept = [each for each in base.combinations if each.id not in {new.id for new in added}]
    settings = replace(
        base,
        demonstration=replace(base.demonstration, **plan),
        combinations=(*kept, *added),
        **changes,
    )
    return _with_question(given, replace(project, forecast=settings))


def _with_question(given: dict[str, Any], project: Project) -> Project:
    typed = {name: given[name] for name in _TIMES if name in given}
    for kind in _TARGETS:
        if f"target_{kind}" in given:
            typed |= {"target_kind": kind, "target": given[f"target_{kind}"]}
    if "costs" in given:
        typed |= zip(("testing_cost", "fix_cost", "field_cost"), given["costs"], strict=True)
    elif "field_time" in given and project.forecast.costs is None:
        raise InputError("--field-time is part of the costs of a release. Give --costs too.")
    return project.with_question(**typed) if typed else project


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(each) for each in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of numbers") from None


def _costs(text: str) -> tuple[str, float, float]:
    if text.count(",") != 2:
        raise argparse.ArgumentTypeError("give three costs, as in 50,200,5000")
    testing, _, others = text.partition(",")
    fix, field = _numbers(others)
    return testing, fix, field


def _combination(text: str) -> Combination:
    parts = [part.strip() for part in text.split(":")]
    rule = next((each for each in get_args(Rule) if parts[1:2] == [each]), None)
    if len(parts) not in (3, 4) or rule is None:
        raise argparse.ArgumentTypeError(
            f"write NAME:RULE:MODELS[:NUMBERS], with RULE one of {', '.join(get_args(Rule))}"
        )
    numbers = _numbers(parts[3]) if len(parts) == 4 else ()
    try:
        combination = Combination(parts[0], rule, tuple(parts[2].split(",")))
        if rule != "accuracy":
            combination = replace(combination, weights=numbers)
        elif numbers:
            if len(numbers) > 1 or not numbers[0].is_integer():
                raise InputError("accuracy takes one whole number: how many predictions count")
            combination = replace(combination, window=int(numbers[0]))
        own_ensemble(combination)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return combination
