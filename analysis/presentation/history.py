"""The history's blocks, under their earlier name."""

from analysis.presentation.release.history import history_blocks as history_blocks
