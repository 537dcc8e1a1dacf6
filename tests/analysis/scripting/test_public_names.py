"""Every public name explains its parameters, and has an example that works."""

import doctest
import inspect
import pkgutil
import re
import shutil

import pytest

import analysis
import failcast
from installer.reference import PAGE, reference_page
from resources import RESOURCES
from tests.shared_data import example

AWAITED = "Fit fit"

every_name = pytest.mark.parametrize("name", sorted(set(failcast.__all__) - set(AWAITED.split())))


@every_name
def test_the_docstring_explains_each_parameter(name):
    public = getattr(failcast, name)
    is_error = isinstance(public, type) and issubclass(public, Exception)
    parameters = () if is_error else inspect.signature(public).parameters
    explained = re.findall(r"^ {4}([\w, ]+): \S", inspect.getdoc(public), re.MULTILINE)
    assert set(parameters) <= set(", ".join(explained).split(", "))


@every_name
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
