"""`failcast study`: rank models on sequences simulated from a file, or on many real data sets."""

import argparse
from dataclasses import replace
from pathlib import Path

from analysis.errors import InputError
from analysis.io.collection import is_collection, read_collection
from analysis.presentation.blocks import HeatMap
from analysis.presentation.report.document import Report
from analysis.presentation.simulation.study import TITLE, study_section
from analysis.presentation.simulation.study_words import study_conclusions
from analysis.simulation.parallel import Workers
from analysis.simulation.settings import SimulationSettings
from analysis.simulation.study import run_real_study, run_study
from analysis.simulation.study_results import RankSummary, Study, StudyTable
from cli.command import Commands, add_command, print_results, timed
from cli.data_options import add_data_options, read_data, read_options
from cli.options import (
    add_json_option,
    add_model_options,
    add_ranking_options,
    comma_list,
    fit_settings,
    ranking_settings,
)
from cli.output import print_blocks, print_warnings, terminal_progress
from cli.simulate import add_sampling_options, sampling_settings

_SIMULATION_ONLY = ("generators", "sequences", "sampler", "dt", "first", "last")


def register(commands: Commands) -> None:
    details = (
        "Fit generators to FILE and rank models on their sequences. If FILE is a "
        "folder, or a workbook of several sheets with no --sheet, rank them on its data sets. "
        "By default the classic models are ranked, by both ml and ls."
    )
    parser = add_command(commands, "study", run, details)
    add = parser.add_argument
    add("--generators", type=comma_list, metavar="IDS", help="default: the paper's five")
    add("--sequences", type=int, metavar="N", help="from each generator (default: 20)")
    add(
        "--estimation-share",
        type=float,
        metavar="SHARE",
        help="of each sequence, for its estimation end point (default: 0.5)",
    )
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=int, metavar="J", help="processes to use (default: one for each core)")
    where("--scheduler", metavar="ADDRESS", help="run the jobs on this Dask cluster")
    add("--output", metavar="OUT", help="also write the study as .pdf, .html or .xlsx")
    add_sampling_options(parser)
    add_data_options(parser)
    add_model_options(parser)
    add_ranking_options(parser, with_reference=False)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    workers = Workers(args.jobs, args.scheduler)
    if args.output:
        from gui.reporting.files import check_destination

        check_destination(Path(args.output), [args.file])
    project = None
    if args.sheet is None and is_collection(args.file):
        study, seconds = _real_study(args, workers)
    else:
        project = read_data(args)
        settings, fitting = _settings(args, project.simulation), fit_settings(args, project.fitting)
        study, seconds = timed(run_study, project.selected, settings, fitting, workers)
    if args.json:
        print_warnings(study.warnings)
        print_results(project, seconds, _json(study))
    else:
        blocks = study_section(study, with_sequences=False).blocks
        # As text, a heat map of real data sets would only repeat their table.
        print_blocks(block for block in blocks if project or not isinstance(block, HeatMap))
    if args.output:
        # After printing, so that a file that cannot be written does not cost the results.
        from gui.reporting.files import write_report

        write_report(Report(TITLE, sections=(study_section(study),)), Path(args.output))


def _real_study(args: argparse.Namespace, workers: Workers) -> tuple[Study, float]:
    for name in _SIMULATION_ONLY:
        if getattr(args, name) is not None:
            raise InputError(
                f"--{name} is for a study that simulates from one data set, and this holds "
                "several. Name one file, or choose a sheet with --sheet."
            )
    settings = _settings(args, SimulationSettings())
    with terminal_progress() as progress:
        entries = read_collection(args.file, options=read_options(args), progress=progress)
    return timed(run_real_study, entries, settings, fit_settings(args), workers)


def _settings(args: argparse.Namespace, base: SimulationSettings) -> SimulationSettings:
    study = replace(base.study, ranking=ranking_settings(args, base.study.ranking))
    if args.generators:
        study = replace(study, generators=args.generators)
    if args.models:
        study = replace(study, models=args.models)
    if "method" in args:
        study = replace(study, methods=(args.method,))
    if args.sequences is not None:
        study = replace(study, sequences=args.sequences)
    if args.estimation_share is not None:
        if "estimation_end" in args:
            raise InputError("Give --estimation-end or --estimation-share, and not both.")
        ranking = replace(study.ranking, estimation_end=None)
        study = replace(study, estimation_share=args.estimation_share, ranking=ranking)
    return replace(sampling_settings(args, base), study=study)


def _json(study: Study) -> dict[str, object]:
    return {
        "seed": study.settings.seed,
        "conclusion": " ".join(each.text for each in study_conclusions(study)),
        "tables": [_table_json(study, table) for table in study.tables],
        "order": [
            {
                "method": method,
                "kind": kind,
                "sequences": summary.sequences,
                "models": [_model_json(study, summary, kind, index) for index in summary.order],
            }
            for method in study.methods
            for kind, summary in study.pooled(method).items()
        ],
        "unread": [{"name": name, "reason": reason} for name, reason in study.unread.items()],
        "failed_jobs": study.failed_jobs,
        "warnings": study.warnings,
    }


def _table_json(study: Study, table: StudyTable) -> dict[str, object]:
    group, summary, preference = table.group, table.summary, table.preference
    ranked = table.has_ranking
    return {
        "generator": group.id,
        "method": table.method,
        "sequences": summary.sequences,
        "models": [_model_json(study, summary, group.kind, i) for i in range(len(table.models))],
        "prefers_own_kind": preference and preference.holds,
        "not_ranked": [
            {"name": group.label(index), "reason": remark}
            for index, remark in table.remarks.items()
            if not ranked[index]
        ],
    }


def _model_json(study: Study, summary: RankSummary, kind: str, index: int) -> dict[str, object]:
    rows = zip(study.measures, summary.mean[index], summary.sd[index], strict=True)
    ranks = {name: {"mean": mean, "sd": sd} for name, mean, sd in rows}
    # Programs read the rank by fit as `ks`, whatever the kind of data.
    ranks["ks"] = ranks.pop("fit")
    if kind == "counts":
        ranks["chi_square"] = ranks["ks"]
    return {"id": summary.models[index], "ranked": summary.ranked[index], **ranks}
