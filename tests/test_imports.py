"""import-linter finds circles among siblings. These also find one through a package's own file."""

from graphlib import CycleError, TopologicalSorter

import grimp


def import_circle(*packages):
    graph = grimp.build_graph(*packages, cache_dir=None)
    imports = {each: graph.find_modules_directly_imported_by(each) for each in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_modules_import_each_other_in_a_circle():
    assert import_circle("analysis", "cli", "gui") == []


def test_a_circle_that_only_type_checking_sees_is_found(tmp_path, monkeypatch):
    package = tmp_path / "planted"
    package.mkdir()
    (package / "__init__.py").write_text("from planted.part import thing\n")
    (package / "part.py").write_text(
        "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from planted import other\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert set(import_circle("planted")) == {"planted", "planted.part"}
