"""One small file of each format, for the fuzzers to damage."""

import datetime as dt
import json

from planner.files.intake.merge import merge
from tests.intake.imports import collection, feature, reviewed, square, workbook, zipped

_TIMES = {
    "startDateTime": "2026-08-01T07:00:00Z",
    "endDateTime": "2026-09-01T07:00:00+02:00",
    "schedule": [{"day": ["SAT"], "startTime": "10:00:00Z", "endTime": "12:00:00Z"}],
}
_VOLUME = {
    "uomDimensions": "FT",
    "lowerLimit": 100,
    "lowerVerticalReference": "AGL",
    "horizontalProjection": {"type": "Circle", "center": [5, 52], "radius": 900},
}
_LAYERED = feature("Polygon", [square(5, 52)], name=[{"text": "A"}], limitedApplicability=[_TIMES])
_LAYERED["geometry"]["layer"] = {"lower": 10, "lowerReference": "AMSL", "uom": "m"}
_KML = """<kml><Folder><name>Depots</name><Placemark><name>A</name>
<ExtendedData><Data name="id"><value>7</value></Data></ExtendedData>
<Point><coordinates>5,52,0</coordinates></Point></Placemark></Folder><Placemark>
<TimeSpan><begin>2026-08-01</begin></TimeSpan><Polygon><outerBoundaryIs><LinearRing>
<coordinates>5,52 5.1,52 5.1,52.1</coordinates></LinearRing></outerBoundaryIs></Polygon>
</Placemark></kml>"""
_FILES = {
    "list": "Title\nid;kind;gps;Weight (g);window;earliest;service;truck;address\n"
    "a;depot;52°05.5'N 5°07'E;;9-5;;;;\nb;;52,1 5,1;1.250,5;2-4pm;2026-08-01 09:00Z;9s;1;Prat 1\n",
    "routes": "id,lat,lon,Route,Stop #,volume,pickup kg,priority,needs,ready,late,visit\n"
    "a,52.01,5,Van 02,2,20 L,1.5,high,cold,10:30,15,door\nb,52.02,5,van 1,1st,,,2,,,,\n"
    "c,52.01,5,Van 2,1a,3,,,,,,door\nd,52.04,5,unassigned,,,,,,,,\n",
    "shop": "Order,Name,First name,Last name,Phone,lat,lon,Street,No,Zip,City,Delivery date,Item,"
    "Quantity,Unit weight (g),Direction,Dimensions,Skip cost,Serve by,No launch,Is depot,Notes\n"
    "1,#1001,A,B,555,52.01,5,Prat,1,17,Elqui,1/8/2026,Tea,2,250,delivery,S,€4.5,any,no,no,Ring\n"
    "1,#1001,,,,,,,,,,,Cup,1,300,,30x20x10 cm,,,,,\n"
    "2,#1002,C,D,556,52.02,5,Prat,2,17,Elqui,1/8/2026,Pot,1,900,return,M,,truck,yes,no,\n",
    "roofs": "id,kind,lat,lon,from,to,ready,due,late,priority,length,width,height\n"
    "a,roof,52,5,,,,,,,,,\nb,roof,52.01,5,,,9:00,9:30,,,,,\nj,job,,,a,b,23:50,00:20,10,urgent,,,\n"
    "c,customer,52.02,5,,,,,,,30,20,10\n",
    "trips": "id,from_lat,from_lon,to,pickup,with,lat,lon\np,,,,,,52,5\nt,52.1,5.1,p,0.375,t,,\n",
    "zones": 'id,lat,lon,radius,polygon,active\na,52,5,300,,"[[0,60]]"\n'
    'b,,,,"POLYGON ((5 52, 5.1 52, 5 52.1, 5 52))",never\nc,,,,"[[5,52],[6,52],[6,53]]",9-10\n',
    "xlsx": workbook(Orders=[["id", "lat", "lon", "latest"], [1, 52.1, 5.1, dt.time(9)]]),
    "geojson": collection(
        feature("Point", [5, 52], id="a", weight=1.5),
        feature("Point", [5, 52], radius=50, floor="50 m AGL", active=[[0, 60]]),
        feature("MultiPolygon", [[square(5, 52, 0.1), square(5.02, 52.02)]], end="2026-08-01"),
        crs={"properties": {"name": "EPSG:4326"}},
    ),
    "own": collection(
        feature("Point", [5, 52], id="a", kind="customer", windows_min="[[0, 60]]"),
        feature("Polygon", [square(5, 52)], id="z", kind="zone"),
        feature("MultiPoint", [[5, 52]], id="j", kind="job", to="a", pickup_min=5),
        skyhaul={"start": "09:00"},
    ),
    "ed269": {"features": [{"identifier": "Z", "applicability": [_TIMES], "geometry": [_VOLUME]}]},
    "ed318": _LAYERED,
    "openaip": collection(
        feature(
            "MultiLineString",
            [square(5, 52)[:3], square(5, 52)[2:]],
            name="A",
            icaoClass=6,
            type=1,
            lowerLimit={"value": 10, "unit": 6, "referenceDatum": 2},
            hoursOfOperation={"operatingHours": [{"dayOfWeek": 5, "endTime": "24:00"}]},
        ),
        feature("Polygon", [square(5, 52), [[-180, -90], [180, -90], [180, 90], [-180, 90]]]),
        feature("Polygon", [square(5, 52)], applicability=[_TIMES]),
        feature("Point", [5, 52], name="B"),
    ),
    "kml": _KML,
    "kmz": zipped({"doc.kml": _KML}),
    "gpx": '<gpx><wpt lat="52" lon="5"><name>A</name><type>depot</type></wpt><trk/></gpx>',
    "openair": "AC R\nAN A\nAL 200ft MSL\nAA 2026-08-01T07:00Z/NONE\nV X=52:00:00 N 5:00:00 E\n"
    "V D=-\nDA 2,90,0\nDB 52:02 N 5:00 E, 51:58 N 5:00 E\nDP 51:57 N 5:01 E\nAC P\nAL FL10\nDC 1\n"
    "V W=1\nDY 52:00 N 5:00 E\nDY 52:01 N 5:00 E\n",
}


def _encoded(content):
    if isinstance(content, bytes):
        return content
    return (content if isinstance(content, str) else json.dumps(content)).encode()


SAMPLES = {name: _encoded(content) for name, content in _FILES.items()}


def import_leniently(content):
    """The whole way from bytes to a scenario, leaving out the bad rows."""
    day = {"date": "2026-08-01", "time_zone": "Europe/Amsterdam", "cruise_height_m": 100.0}
    found = reviewed(content, day=day)
    return merge(found)
