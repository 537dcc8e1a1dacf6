import json

import numpy as np

from analysis.presentation.blocks import Column, HeatMap, Paragraph, Plot, Section, Table
from cli.output import block_json, print_json, render_text


def test_json_is_strict(capsys):
    print_json(
        {"a": [np.inf, np.float64("nan"), np.int64(3)], "b": {"c": np.array([1.5, -np.inf])}}
    )
    assert json.loads(capsys.readouterr().out) == {"a": [None, None, 3], "b": {"c": [1.5, None]}}


def test_a_column_of_point_numbers_may_be_a_range(capsys):
    print_json(block_json(Table("Next failures", (Column("Failure", range(27, 30)),))))
    assert json.loads(capsys.readouterr().out)["columns"][0]["values"] == [27, 28, 29]


def test_text_is_set_left_and_numbers_right():
    columns = Column("Model", ["A", "Longer"]), Column("Total", [1234.5, np.inf], decimals=1)
    assert render_text([Table("Faults", columns, note="A note.")]).splitlines() == [
        "Faults",
        "Model       Total",
        "------  ---------",
        "A         1,234.5",
        "Longer  unbounded",
        "A note.",
    ]


def test_a_section_shows_its_heat_map_and_leaves_out_its_plot():
    blocks = Plot("Curve", "x", "y", ()), HeatMap("Ranks", ("JM",), ("GO",), np.array([[2.5]]))
    lines = render_text([Section("Study", blocks)]).splitlines()
    assert lines == ["Study", "=====", "", "Ranks", "     GO", "--  ---", "JM  2.5"]


def test_text_from_a_file_cannot_drive_the_terminal():
    assert render_text([Paragraph("a\x1b[2Jb")]) == "a [2Jb"
