import pytest

from planner.files.intake.values.angles import parse_coordinate, parse_pair
from planner.files.intake.values.numbers import KILOGRAMS, parse_amount, parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,5", 1.5),
        ("0,250", 0.25),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234", 1234),
        ("1.234.567", 1234567),
        ("−2.5", -2.5),
        ("(2.5)", -2.5),
        ("2.5-", -2.5),
        ("1.5E+1", 15),
        ("\uff11\uff12", 12),
    ],
)
def test_numbers(text, number):
    assert parse_number(text, None) == number


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "#DIV/0!", "about 2", "1,2,3", "1_0", ""])
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text, ".")


def test_three_digits_after_the_mark_need_to_be_settled():
    assert (parse_number("1,250", ","), parse_number("1,250", ".")) == (1.25, 1250)
    with pytest.raises(ValueError, match=r"may be 1\.25 or 1250"):
        parse_number("1,250", None)


def test_a_unit_in_the_cell_wins():
    assert parse_amount("500 g", KILOGRAMS, 1.0, ".") == 0.5
    assert parse_amount("2kg", KILOGRAMS, 0.001, ".") == 2
    with pytest.raises(ValueError, match="unknown unit"):
        parse_amount("2 stone", KILOGRAMS, 1.0, ".")


@pytest.mark.parametrize(
    "text",
    [
        "-29.905",
        "-29,905",
        "29.905 S",
        "S29.905°",
        "29°54.3'S",
        "29º 54,3′ s",
        "29°54′18″S",
        "-29° 54' 18''",
        "S 29 54 18",
        "29:54:18 S",
        "295418S",
    ],
)
def test_coordinates(text):
    assert parse_coordinate(text).value == pytest.approx(-29.905)


@pytest.mark.parametrize("text", ["29°75'S", "-29.9 N", "N 29 S", "71.2 O", "29.5°30'", "north"])
def test_what_is_no_coordinate(text):
    with pytest.raises(ValueError, match=text[:2]):
        parse_coordinate(text)


@pytest.mark.parametrize(
    "text",
    [
        "-29.905, -71.25",
        "-29.905,-71.25",
        "-29.905 -71.25",
        "(-29,905; -71,25)",
        "-29,905, -71,25",
        "-29,905,-71,25",
        "-29,905 -71,25",
        "29°54'18\"S 71°15'00\"W",
        "S 29 54.3 W 71 15",
        "29 54.3 S, 71 15 W",
        "https://maps.example/?q=-29.905,-71.25&z=17",
    ],
)
def test_pairs(text):
    assert [part.value for part in parse_pair(text)] == pytest.approx([-29.905, -71.25])


def test_a_pair_with_a_height_is_not_taken_for_degrees_and_minutes():
    with pytest.raises(ValueError, match="not a pair"):
        parse_pair("52 5 10")
