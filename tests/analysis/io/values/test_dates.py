from datetime import datetime

import pytest

from analysis.io.values.dates import parse_moment


@pytest.mark.parametrize("day", ["14/03/2025", "14 Mar 2025", "2025-03-14"])
@pytest.mark.parametrize(
    ("zone", "hour", "minute"),
    [("-0330", 15, 30), ("-03:30", 15, 30), ("-00:30", 12, 30), ("+0530", 6, 30)],
)
def test_the_minutes_of_a_time_zone_take_its_sign(day, zone, hour, minute):
    assert parse_moment(f"{day} 12:00 {zone}", "dmy") == datetime(2025, 3, 14, hour, minute)
