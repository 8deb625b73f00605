"""Volumes beside the times in which they were caught. In these tables, | ends a line."""

import pytest

from app.base.faults import Refusal
from app.formats.tables.faults import Question
from tests.formats.tables import test_field_files as field_files
from tests.formats.tables.test_lists import read


@pytest.mark.parametrize(
    "text",
    [
        "Emitter,Start,End,Volume (mL)|1,10:00,10:03,100|2,10:05,10:07,66|3,12:59,1:02,96",
        "Copo;Hora inicial;Hora final;mL|1;09:00:00;09:01:30;50|2;09:02:00;09:03:00;33|3;23:59:30;0:00:30;32",
        "Start time,Volume (mL),Stop time|11:58 AM,100,12:01 PM|12:59 PM,66,1:01 PM|1:10 PM,96,1:13 PM",
        "Von;Bis;mL|10h00;10h03;100|10h05;10h07;66|10h10;10h13;96",
        "Start,End,mL|2024-03-01 23:58,2024-03-02 00:01,100|2024-03-02 00:05,2024-03-02 00:07,66|10:10,10:13,96",
        "Start (s),End (s),mL|0,180,100|200,320,66|400,580,96",
        "Start (mm:ss),End (mm:ss),mL|10:00,13:00,100|14:00,16:00,66|17:00,20:00,96",
        "Volume (mL),Minutes,Seconds|50,1,30|33,1,0|80,2,30",
        "Cup,Volume (mL),Period|1,50,90 s|2,33,1 min|3,80,150 s",
        "Cup,Volume (mL),Time|1,50,1:30|2,66,2:00|3,80,2:30",
        "Cup,Volume (mL),Time (h:mm)|1,1000,0:30|2,660,0:20|3,960,0:30",
        "Cup,Volume (mL),Time (mm:ss)|1,50,01:30:00|2,33,01:00:00|3,80,02:30:00",
        "1,10:00,10:03,100 mL|2,10:05,10:07,66 mL|3,10:10,10:13,96 mL",
    ],
)
def test_each_volume_is_divided_by_its_own_time(text):
    assert read(text) == pytest.approx([2, 1.98, 1.92])


@pytest.mark.parametrize(
    "text",
    [
        "Gotejador;Hora;Volume (mL)|1;09:00;100|2;09:05;98|3;09:05;99",
        "Cup,Time,Volume (mL)|1,1:00,100|2,1:05,98|3,1:10,99",
        "Cup,Fill|1,100 s|2,98 s|3,99 s",
    ],
)
def test_other_times_divide_nothing(text):
    assert read(text) == [100, 98, 99]


def test_a_rows_least_and_deviation_are_no_time():
    assert read("Vol 1,Vol 2,Min,s|100,97,97,2|98,99,98,1") == [100, 97, 98, 99]


def test_what_could_be_a_stopwatch_is_asked_about():
    text = "Start,End,mL|0:00,1:30,50|2:00,3:00,33"
    with pytest.raises(Question) as asked:
        read(text)
    assert read(text, column_units=next(iter(asked.value.choices))) == pytest.approx([2, 1.98])


@pytest.mark.parametrize(
    ("text", "code", "row"),
    [
        ("Start,End,mL|10:00,10:03,100|10:07,10:05,66|10:10,10:13,96", "no_time", 3),
        ("Start,End,mL|10:00,10:03,100|,10:05,66|10:10,10:13,96", "not_a_number", 3),
        ("Volume (mL),33,66,34,50|Time (s),60,120,60,90", "times_in_a_row", 2),
    ],
)
def test_times_that_cannot_be_used_are_not_ignored(text, code, row):
    with pytest.raises(Refusal) as refused:
        read(text)
    assert [(fault.code, fault.row) for fault in refused.value.faults] == [(code, row)]


def test_a_curve_takes_starts_and_ends_too():
    text = "Pressure (kPa),Start,End,Volume (mL)|50,10:00,10:03,70|100,10:05,10:07,66"
    assert field_files.read(field_files.CURVE, text) == pytest.approx([50, 1.4, 100, 1.98])
