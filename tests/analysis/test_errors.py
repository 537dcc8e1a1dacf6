import pickle

from analysis.errors import Hinted, InputError, for_terminal, prefixed


def test_a_hint_is_shown_in_the_terminal_alone():
    error = pickle.loads(pickle.dumps(InputError(Hinted("Choose a sheet.", "Use --sheet."))))
    assert str(error) == f"{error}" == "Choose a sheet."
    assert for_terminal(prefixed("a.xlsx: ", str(error))) == "a.xlsx: Choose a sheet. Use --sheet."
    assert for_terminal(str(InputError("It is empty."))) == "It is empty."
