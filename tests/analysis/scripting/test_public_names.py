"""Every public name explains its parameters, and has an example that works."""

import doctest
import inspect
import pkgutil
import re
import shutil

import pytest

import analysis
import failcast
from installer.reference import PAGE, public_members, reference_page
from resources import RESOURCES
from tests.shared_data import example

PUBLIC = {name: getattr(failcast, name) for name in failcast.__all__}
METHODS = {
    f"{name}.{key}": member
    for name, public in PUBLIC.items()
    for key, member in public_members(public).items()
    if callable(member)
}


@pytest.mark.parametrize("name", PUBLIC | METHODS)
def test_the_docstring_explains_each_parameter(name):
    public = (PUBLIC | METHODS)[name]
    is_error = isinstance(public, type) and issubclass(public, Exception)
    parameters = () if is_error else inspect.signature(public).parameters
    explained = re.findall(r"^ {4}([\w, ]+): \S", inspect.getdoc(public), re.MULTILINE)
    assert set(parameters) - {"self"} <= set(", ".join(explained).split(", "))
    assert all(member.__doc__ for member in public_members(public).values())


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RESOURCES / "examples", tmp_path, dirs_exist_ok=True))
    given = {
        "failcast": failcast,
        "record": example("ntds").select(1, 26),
        "counts": example("guo"),
    }
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for test in doctest.DocTestFinder().find(getattr(failcast, name), name, globs=given):
        runner.run(test)
    assert runner.tries and not runner.failures


def test_no_module_can_hide_a_public_name():
    assert not set(failcast.__all__) & {
        each.name for each in pkgutil.iter_modules(analysis.__path__)
    }


def test_the_reference_page_is_that_of_the_docstrings():
    assert PAGE.read_text(encoding="utf-8") == reference_page(), (
        "Run: python -m installer.reference"
    )
