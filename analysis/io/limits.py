"""How much is read. The limit on points belongs to the record."""

from analysis.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 500_000
MAX_LINES = 2_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 2_000
ROWS_BETWEEN_REPORTS = 5_000


def check_count(found: int, limit: int, things: str) -> None:
    if found > limit:
        raise InputError(
            f"There are more than {limit:,} {things}, which is the limit. Save only the rows and "
            "columns that you need, or group the failures into counts."
        )


def check_size(found: int, limit: int, what: str) -> None:
    if found > limit:
        raise InputError(
            f"{what} is larger than the limit of {limit // MEGABYTE} MB. Save only the rows and "
            "columns that you need."
        )
