"""Software reliability growth analysis: read failure data, fit and rank models, and forecast.

`failcast.__all__` lists the public names, and `help(failcast.rank)` explains one. They keep
working in later releases. Every module below this one is internal.
"""

from typing import TYPE_CHECKING

from analysis.version import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from analysis.scripting import *  # noqa: F403
else:
    from analysis import offer_public_names as _offer

    __getattr__, __dir__ = _offer(__name__)
