"""The settings of a validation study."""

from dataclasses import fields

from analysis.estimation.settings import METHOD_NAMES
from analysis.evaluation.settings import SCHEME_NAMES, Weights
from analysis.models.catalog import MODELS, expand_models
from analysis.presentation.analyses.settings import (
    Number,
    OneOf,
    SomeOf,
    changed_part,
    count_setting,
)
from analysis.presentation.measures import MEASURES
from analysis.simulation.generators import expand_generators
from analysis.simulation.settings import MAX_SEQUENCES
from gui.simulation.sampling import generator_labels

STUDY = "simulation.study"
SETTINGS = (
    SomeOf(
        f"{STUDY}.generators",
        "Generators",
        labels=generator_labels,
        read=lambda p: expand_generators(p.simulation.study.generators, p.selected.kind),
    ),
    count_setting(f"{STUDY}.sequences", "Sequences", "from each generator", maximum=MAX_SEQUENCES),
    SomeOf(
        f"{STUDY}.models",
        "Models",
        labels=lambda _: {model.id: model.name for model in MODELS.values()},
        read=lambda p: expand_models(p.simulation.study.models, p.selected.kind),
    ),
    SomeOf(f"{STUDY}.methods", "Methods", labels=lambda _: METHOD_NAMES),
    Number(
        f"{STUDY}.ranking.estimation_end",
        "End point",
        "the same estimation end point in every sequence",
        default="by the share",
        minimum=2,
        whole=True,
    ),
    count_setting(
        f"{STUDY}.estimation_share",
        "Share (%)",
        "of each sequence's points before the end point; the rest are predicted",
        maximum=99,
        read=lambda p: round(100 * p.simulation.study.estimation_share),
        write=lambda p, percent: changed_part(p, STUDY, estimation_share=percent / 100),
        shown=lambda p: p.simulation.study.ranking.estimation_end is None,
    ),
    OneOf(f"{STUDY}.ranking.scheme", "Scheme", labels=lambda _: SCHEME_NAMES),
)
WEIGHTS = tuple(
    Number(f"{STUDY}.ranking.weights.{each.name}", MEASURES[each.name].label, minimum=0)
    for each in fields(Weights)
)
