from pathlib import Path

import pytest

from planner import load
from planner.cli import main
from planner.cli.commands.import_ import FLAGS
from planner.modes import mode_of
from tests.intake.address_server import AddressServer, house

LIST = "id,kind,lat,lon\nhub,depot,52.09,5.12\na,,52.10,5.13\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Writes the files, runs the command, and gives its status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(line, **files):
        for name, text in files.items():
            Path(name).write_text(text)
        with pytest.raises(SystemExit) as end:
            main(line.split())
        return end.value.code, "".join(capsys.readouterr())

    return run


def test_a_new_draft_needs_nothing_but_a_depot(run):
    status, told = run("import orders -o s.json", orders="lat,lon\n52.1,5.1")
    assert status == 0 and "Imported 1 customer." in told and "no depot yet" in told
    draft = load("s.json")
    assert [problem.place for problem in mode_of(draft).needs(draft)] == ["sites"]

    run("import hubs --kind depot --into s.json -o s.json", hubs="lat,lon\n52.2,5.1")
    scenario = load("s.json")
    assert (scenario.mode, len(scenario.sites)) == ("truck_drone", 2)
    assert list(mode_of(scenario).needs(scenario)) == []


def test_bad_rows_stop_the_import_until_they_are_waived(run):
    status, told = run("import orders -o s.json", orders=f"{LIST}b,,0,0")
    assert status == 2 and "orders, row 4 (b)" in told and not Path("s.json").exists()
    status, told = run("import orders -o s.json --skip-bad-rows")
    assert status == 0 and "Left out orders, row 4 (b)" in told
    assert len(load("s.json").sites) == 2


def test_columns_can_be_named_or_numbered(run):
    assert run("import bare -o s.json", bare="a,52.091,5.121\nb,52.092,5.122")[0] == 2
    run("import bare -o s.json --column id=1 --column lat=2 --column lon=3")
    assert [(site.id, site.lat) for site in load("s.json").sites] == [("a", 52.091), ("b", 52.092)]
    run("import odd -o s.json --column lat=b --column ignore=lat", odd="lat,B,lon\n1,52,5")
    assert (load("s.json").sites[0].lat, load("s.json").sites[0].notes) == (52, None)


def test_the_day_s_flags_are_kept_in_the_scenario(run):
    flags = "--start 06:00 --date 2026-08-01 --time-zone Europe/Paris --height 90"
    run(f"import orders -o s.json {flags}", orders="lat,lon,window\n52.1,5.1,07:00-08:00")
    day = load("s.json")
    assert (str(day.date), day.time_zone, day.cruise_height_m) == ("2026-08-01", "Europe/Paris", 90)
    assert day.sites[0].windows == ((60, 120),)


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("--column latt=lat", 'Did you mean "lat"'),
        ("--column lat=Y", 'No column is called "Y"'),
        ("--kind castle", "--kind"),
        ("--date tomorrow", "date"),
        ("--time-zone Mars", "is not known"),
        ("--height nan", "--height"),
        ("--ground nan", "--ground"),
        ("--encoding klingon", "not a known encoding"),
        ("--city atlantis", "There is no city"),
        ("--into absent.json", "can't be read"),
        ("-o orders", "is also an input"),
    ],
)
def test_bad_flags(run, flags, told):
    status, printed = run(f"import orders -o s.json {flags}", orders=LIST)
    assert status == 2 and told in printed


@pytest.mark.parametrize(
    ("orders", "flag"),
    [
        ('lat,lon,weight\n52,5,"1,250"', "uses (--decimal)."),
        ("lat,lon\n6690000,283000", "(--epsg)"),
        ("lat,lon\n120,30", "(--swap)"),
        ("id,lat,lon\na,52,5\na,53,5", "(--duplicates)"),
        ("id,Osten,Norden\na,5,52", "(--column lat=HEADER)"),
        ("lat,lon,window\n52,5,01:00-02:00", "(--start)"),
        ("lat,lon,date\n52,5,2026-05-04\n52,5,2026-05-05", "(--date)"),
    ],
)
def test_a_cure_names_its_flag(run, orders, flag):
    assert flag in run("import orders -o s.json", orders=orders)[1]


def test_every_cure_is_a_flag_of_the_command(run):
    told = run("import --help")[1]
    assert [flag for flag in FLAGS.values() if flag.split()[0] not in told] == []


def test_other_days_and_visits_have_flags(run):
    orders = "lat,lon,date\n52,5,2026-05-04\n52,5,2026-05-04\n52.1,5,2026-05-05"
    told = run("import orders -o s.json --date 2026-05-04", orders=orders)[1]
    assert "--other-days keep" in told and "--join-visits" in told
    assert [site.visit for site in load("s.json").sites] == [None, None]
    run("import orders -o s.json --date 2026-05-04 --other-days keep --join-visits")
    assert [site.visit for site in load("s.json").sites] == ["customer-1", "customer-1", None]


def test_a_list_of_other_days_alone_writes_nothing(run):
    orders = "lat,lon,date\n52,5,2026-05-05"
    status, told = run("import orders -o s.json --date 2026-05-04", orders=orders)
    assert status == 2 and "--other-days keep" in told and not Path("s.json").exists()


def test_addresses_are_sent_out_only_with_the_flag(run, monkeypatch):
    with AddressServer({"Neude 11": [house(5.118, 52.093, number="11")]}) as server:
        monkeypatch.setenv("SKYHAUL_NOMINATIM_URL", server.url)
        status, told = run("import orders -o s.json", orders="name,address\nAna,Neude 11")
        assert (status, server.queries) == (2, []) and "--geocode" in told
        assert run("import orders -o s.json --geocode")[0] == 0
    assert "Ana" not in str(server.requests)
    assert load("s.json").sites[0].point == (5.118, 52.093)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("name", "mode"), [("customers", "truck_drone"), ("roofs", "rooftop"), ("trips", "air_taxi")]
)
def test_each_template_gives_a_day_that_can_be_planned(run, name, mode, suffix):
    run(f"template {name} -o table.{suffix}")
    assert run(f"import table.{suffix} -o s.json")[0] == 0
    scenario = load("s.json").changed(mode=mode)
    assert len(mode_of(scenario).job_ids(scenario)) == (3 if mode == "rooftop" else 2)
    assert (scenario.truck.city, list(mode_of(scenario).needs(scenario))) == ("la-serena", [])
