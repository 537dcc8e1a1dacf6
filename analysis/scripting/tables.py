"""The table forms of results, under the names that scripts' saved pickles refer to."""

from analysis.presentation.frames import Rows, ShownAsTable, frame_of, to_frame

__all__ = ["Rows", "ShownAsTable", "frame_of", "to_frame"]
