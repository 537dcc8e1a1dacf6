"""The options that put questions to a forecast, and that define the user's combinations.

An option that is not given is absent from the parsed arguments, so a project keeps its own value.
"""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from analysis.errors import InputError
from analysis.forecasting.catalog import own_ensemble
from analysis.forecasting.settings import Combination, Costs, Rule, Target, TargetKind
from analysis.project.project import Project

_SETTINGS = ("horizon", "mission_time", "level", "next_points", "seed")
_DEMONSTRATION = ("objective_mtbf", "consumer_risk", "supplier_risk", "discrimination")


def add_forecast_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("forecast (times are in the data's unit)")
    add = partial(group.add_argument, type=float, default=argparse.SUPPRESS)
    add("--horizon", metavar="H", help="how far to look ahead (default: a fifth of the duration)")
    add("--mission-time", metavar="T", help="for reliability (default: --horizon)")
    add("--level", help="of every interval (default: 0.9)")
    add("--next-points", type=int, metavar="N", help="failures or intervals to list (default: 5)")
    add("--seed", type=int, help="for the draws behind the intervals (default: 0)")
    targets = group.add_mutually_exclusive_group()
    for kind in get_args(TargetKind):
        targets.add_argument(
            f"--target-{kind}",
            type=float,
            default=argparse.SUPPRESS,
            metavar="X",
            help=f"the {'MTBF' if kind == 'mtbf' else kind} at which to release",
        )
    add(
        "--costs",
        type=_costs,
        metavar="TEST,FIX,FIELD",
        help="of a unit of test time, a fix in test and a failure in the field",
    )
    add("--field-time", metavar="T", help="how long the release is in use (default: the duration)")
    group = parser.add_argument_group("reliability demonstration")
    add = partial(group.add_argument, type=float, default=argparse.SUPPRESS)
    add("--objective-mtbf", metavar="X", help="default: the one that the target implies")
    add("--consumer-risk", metavar="P", help="of accepting bad software (default: 0.1)")
    add("--supplier-risk", metavar="P", help="of rejecting good software (default: 0.1)")
    add("--discrimination", metavar="RATIO", help="how much worse bad software is (default: 2)")
    add("--demonstration-first", type=int, metavar="POINT", help="where the test began")
    add_combination_option(parser)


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
    for kind in get_args(TargetKind):
        if f"target_{kind}" in given:
            changes["target"] = Target(kind, given[f"target_{kind}"])
    costs = base.costs
    if "costs" in given:
        testing, fix, field = given["costs"]
        costs = Costs(testing, fix, field, costs.field_time if costs else None)
    if "field_time" in given:
        if costs is None:
            raise InputError("--field-time is part of the costs of a release. Give --costs too.")
        costs = replace(costs, field_time=given["field_time"])
    plan = {name: given[name] for name in _DEMONSTRATION if name in given}
    if "demonstration_first" in given:
        plan["first"] = given["demonstration_first"]
    added = given.get("combination", [])
    kept = [each for each in base.combinations if each.id not in {new.id for new in added}]
    settings = replace(
        base,
        costs=costs,
        demonstration=replace(base.demonstration, **plan),
        combinations=(*kept, *added),
        **changes,
    )
    return replace(project, forecast=settings)


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(each) for each in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of numbers") from None


def _costs(text: str) -> tuple[float, ...]:
    costs = _numbers(text)
    if len(costs) != 3:
        raise argparse.ArgumentTypeError("give three costs, as in 50,200,5000")
    return costs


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
