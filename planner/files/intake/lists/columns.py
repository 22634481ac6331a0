"""What a column can hold, and the words that people use for it."""

from typing import NamedTuple

from planner.files.intake.values.numbers import KILOGRAMS, METRES, MINUTES
from planner.files.intake.values.words import choice, vocabulary


class Field(NamedTuple):
    label: str
    synonyms: str = ""
    """Headers without spaces or accents. Of two columns, the one named earlier here wins."""
    repeats: bool = False


EXTRA = "extra"
FIELDS = {
    "id": Field(
        "Id",
        "id identifier orderid ordernumber orderno ordernr order ref reference trackingnumber "
        "tracking booking bookingnumber code codigo pedido kundennummer kundennr storenum "
        "nr no number num",
    ),
    "kind": Field("Kind of place", "kind type role category tipo typ art"),
    "is_depot": Field("Is a depot (yes/no)", "isdepot ishub"),
    "name": Field(
        "Name",
        "name fullname customer client recipient company contact label title nombre nome nom naam "
        "cliente kunde kundenname klant passenger",
    ),
    "lat": Field(
        "Latitude (or y)",
        "lat latitude latitud latitudine breitengrad breite breedtegraad y northing north hochwert",
    ),
    "lon": Field(
        "Longitude (or x)",
        "lon longitude lng long longitud longitudine lange "
        "langengrad laengengrad lengtegraad x easting "
        "east rechtswert",
    ),
    "position": Field(
        "Both coordinates",
        "coordinates coords coord latlon latlng latlong latitudelongitude lonlat lnglat longlat "
        "longitudelatitude xy gps coordenadas koordinaten coordonnees position location point "
        "geolocation geometry geom wkt",
    ),
    "address": Field(
        "Address or street",
        "address addr fulladdress streetaddress streetaddr addressline street streetname direccion "
        "calle endereco rua logradouro adresse anschrift strasse rue adres straat indirizzo",
        repeats=True,
    ),
    "house_number": Field(
        "House number", "housenumber houseno streetnumber hausnummer hausnr huisnummer"
    ),
    "postcode": Field(
        "Postcode", "postcode postalcode zip zipcode plz cep codigopostal codepostal"
    ),
    "town": Field("Town", "town city strcity ciudad comuna cidade stadt ort ville plaats"),
    "phone": Field(
        "Phone", "phone phonenumber telephone tel mobile cell telefono telefone telefon celular"
    ),
    "notes": Field(
        "Notes",
        "notes note comment comments remark remarks instructions description desc notas "
        "observaciones observacoes bemerkung bemerkungen",
        repeats=True,
    ),
    "weight_kg": Field(
        "Weight", "weight grossweight mass wt payload load peso gewicht poids masse demand"
    ),
    "windows": Field(
        "Time window",
        "windows window timewindow timewindows tw timeslot slot openinghours hours shift "
        "zeitfenster ventana janela horario creneau",
        repeats=True,
    ),
    "window_start": Field(
        "Window opens",
        "windowstart windowfrom windowopen windowopens windowbegin timewindowstart timewindowfrom "
        "twstart earliest earliesttime earliestarrival notbefore readytime ready timefrom fromtime "
        "deliverfrom deliverafter deliveryafter arriveafter availablefrom "
        "starttime start open opens openfrom opening after inicio fruhestens debut",
        repeats=True,
    ),
    "window_end": Field(
        "Window closes",
        "windowend windowto windowuntil windowclose windowcloses timewindowend timewindowto twend "
        "latest latesttime latestarrival notafter duetime due deadline deliverby timeto totime "
        "deliveryby deliverbefore deliverybefore deliveruntil deliveryuntil arriveby "
        "deliverto availableuntil endtime end close closes closing before until fin fim spatestens",
        repeats=True,
    ),
    "service_min": Field(
        "Time at the door", "service servicetime serviceduration stoptime dwell dwelltime duration"
    ),
    "serve_by": Field(
        "Served by", "serveby servedby deliveredby vehicle vehicletype method mode by"
    ),
    "no_launch": Field("No launching here", "nolaunch nolaunching"),
    "truck": Field("Pinned to truck", "truck pinnedto"),
    "from": Field("Trip from", "from origin source origen origem desde von van de"),
    "to": Field("Trip to", "to destination dest dropoff target destino hasta nach bis tot ate"),
    "from_lat": Field("Trip from: latitude"),
    "from_lon": Field("Trip from: longitude"),
    "to_lat": Field("Trip to: latitude"),
    "to_lon": Field("Trip to: longitude"),
    "pickup": Field(
        "Pickup time", "pickup pickuptime pickupat departure departuretime depart takeoff time hora"
    ),
    "with": Field("Flies with job", "with partner pairedwith"),
    "radius_m": Field("Zone radius", "radius zoneradius radio raio rayon"),
    "polygon": Field("Zone outline", "polygon outline", repeats=True),
    "holes": Field("Zone holes", "holes", repeats=True),
    "active": Field("Zone active times", "active activetimes"),
    EXTRA: Field("Keep as a note", repeats=True),
    "ignore": Field("Leave out", repeats=True),
}
UNITS = {"weight_kg": KILOGRAMS, "service_min": MINUTES, "radius_m": METRES}
KINDS = vocabulary(
    {
        "depot": "depot hub warehouse base deposito bodega lager",
        "customer": "customer client delivery order cliente kunde klant",
        "stop": "stop truckstop halt parking parada",
        "rooftop": "rooftop roof",
        "pad": "pad vertiport helipad landingpad",
        "job": "job trip request",
        "zone": "zone noflyzone nofly",
    }
)
SERVE_BY = vocabulary(
    {
        "any": "any either both auto all",
        "truck": "truck truckonly van driver camion caminhao lkw",
        "drone": "drone droneonly uav dron drohne",
    }
)

HEMISPHERES = vocabulary({1: "n e north east", -1: "s w south west"})


def parse_kind(text: str) -> str:
    return choice(text, KINDS, "depot, customer, stop, roof, pad, job or zone")
