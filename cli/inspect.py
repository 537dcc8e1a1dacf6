"""`failcast inspect`: what was read, and whether it shows growth."""

import argparse

from analysis.io.account import RowAccount
from cli.command import Commands, add_command
from cli.data_options import add_data_options, data_json, read_data
from cli.options import add_json_option
from cli.output import print_blocks, print_json


def register(commands: Commands) -> None:
    parser = add_command(commands, "inspect", run)
    add_data_options(parser)
    parser.add_argument("--points", action="store_true", help="list every point as well")
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    import numpy as np

    from analysis.data.trend import trend_test
    from analysis.presentation.blocks import Block, Paragraph, Table
    from analysis.presentation.data import data_columns, data_summary, shape_verdict, trend_verdict

    project = read_data(args)
    record, significance = project.selected, project.ranking.significance
    notes = project.source.notes if project.source else ()
    account = project.source.rows if project.source else None
    columns = data_columns(record, np.arange(record.points, dtype=float) + (project.first or 1))
    if args.json:
        trend = trend_test(record, significance)
        points = {"lengths": record.lengths, "counts": record.counts, "tail": record.tail}
        print_json(
            {
                "data": data_json(project),
                "trend": {"laplace": trend.laplace, "verdict": trend.verdict},
                "notes": notes,
                "rows": account and _account_json(account),
                "columns": list(record.columns),
            }
            | ({"points": points} if args.points else {})
        )
        return
    blocks: list[Block] = [data_summary(record), Paragraph(" ".join(notes))]
    if account:
        blocks.append(Paragraph(account.describe()))
    if record.columns:
        blocks.append(Paragraph(f"Further columns: {', '.join(record.columns)}."))
    blocks += [trend_verdict(record, significance), shape_verdict(record)]
    print_blocks([*blocks, Table("Points", columns)] if args.points else blocks)


def _account_json(account: RowAccount) -> dict[str, object]:
    left_out = {each.reason: each.rows for each in account.left_out}
    return {"source": account.source, "used": account.used, "left_out": left_out}
