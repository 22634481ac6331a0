"""What a column can hold, and the words that people use for it."""

from typing import NamedTuple

from planner.files.intake.values.numbers import CENTIMETRES, KILOGRAMS, LITRES, METRES, MINUTES
from planner.files.intake.values.words import choice, vocabulary


class Field(NamedTuple):
    label: str
    synonyms: str = ""
    """Headers without spaces or accents. Of two columns, the one named earlier here wins."""
    repeats: bool = False


EXTRA, IGNORE = "extra", "ignore"
FIELDS = {
    "id": Field(
        "Id",
        "id identifier orderid ordernumber orderno ordernr order ref reference trackingnumber "
        "tracking booking bookingnumber code codigo pedido bestellnummer auftragsnummer "
        "kundennummer kundennr storenum externalid visitid taskid nr no number num",
    ),
    "order": Field("Order that the row is part of"),
    "kind": Field("Kind of place", "kind type role category tipo typ art"),
    "is_depot": Field("Is a depot (yes/no)", "isdepot ishub"),
    "name": Field(
        "Name",
        "name fullname customer client recipient consignee receiver destinatario empfanger "
        "company companyname businessname contact alias label title nombre nome nom naam cliente "
        "kunde kundenname klant passenger sample specimen",
    ),
    "first_name": Field("First name", "firstname givenname forename vorname prenom voornaam"),
    "last_name": Field(
        "Last name",
        "lastname surname familyname nachname apellido apellidos sobrenome achternaam nomdefamille",
    ),
    "lat": Field(
        "Latitude (or y)",
        "lat latitude latitud latitudine breitengrad breite breedtegraad y northing north hochwert",
    ),
    "lon": Field(
        "Longitude (or x)",
        "lon longitude lng long longitud longitudine lange langengrad laengengrad lengtegraad x "
        "easting east rechtswert",
    ),
    "position": Field(
        "Both coordinates",
        "coordinates coords coord latlon latlng latlong latitudelongitude lonlat lnglat longlat "
        "longitudelatitude xy gps coordenadas koordinaten coordonnees position location point "
        "geolocation geometry geom wkt wktgeom thegeom maplink mapslink mapurl googlemaps",
    ),
    "address": Field(
        "Address or street",
        "address addr fulladdress streetaddress streetaddr addressline street streetname "
        "formattedaddress unparsed direccion domicilio calle endereco rua logradouro adresse "
        "lieferadresse lieferanschrift anschrift strasse rue adres straat indirizzo",
        repeats=True,
    ),
    "house_number": Field(
        "House number", "housenumber houseno streetnumber hausnummer hausnr huisnummer"
    ),
    "postcode": Field(
        "Postcode", "postcode postalcode zip zipcode postal plz cep codigopostal codepostal"
    ),
    "town": Field("Town", "town city strcity suburb ciudad comuna cidade stadt ort ville plaats"),
    "phone": Field(
        "Phone",
        "phone phonenumber phoneno telephone tel mobile mobilephone mobilenumber contactnumber "
        "cell telefono telefone telefon celular",
    ),
    "notes": Field(
        "Notes",
        "notes note comment comments remark remarks instructions description desc taskdetails "
        "notas observaciones observacoes bemerkung bemerkungen",
        repeats=True,
    ),
    "date": Field(
        "Day of delivery",
        "deliverydate deliveryday scheduleddate servicedate planneddate routedate shipdate "
        "fechadeentrega fechaentrega datadeentrega lieferdatum liefertag leverdatum "
        "datedelivraison date day fecha data datum",
    ),
    "direction": Field(
        "Delivery or pickup",
        "direction tasktype servicetype tipodeservicio "
        "pickupordelivery deliveryorpickup pickupdelivery "
        "deliverypickup ispickup isreturn return returns pickuptask action operation activity",
    ),
    "weight_kg": Field(
        "Weight", "weight grossweight mass wt payload load peso gewicht poids masse demand"
    ),
    "pickup_kg": Field(
        "Load to pick up",
        "pickupweight returnweight collectionweight collectweight weighttopickup pickupload",
    ),
    "item": Field(
        "Item",
        "lineitemname itemname productname itemtitle lineitem item product producto produto "
        "artikel article sku lineitemsku itemsku",
        repeats=True,
    ),
    "quantity": Field(
        "Number of items",
        "quantity qty lineitemquantity itemquantity quantitypurchased cantidad quantidade menge",
    ),
    "item_kg": Field(
        "Mass of one item",
        "unitweight itemweight lineitemweight productweight weighteach weightperitem "
        "weightperunit pesounitario einzelgewicht",
    ),
    "volume_l": Field("Volume", "volume vol cube cubage volumen litres liters cbm"),
    "size": Field(
        "Parcel size", "size dimensions dims lxwxh lwh tamano dimensiones tamanho grosse taille"
    ),
    "length_cm": Field("Parcel length", "length depth largo comprimento longueur"),
    "width_cm": Field("Parcel width", "width ancho largura largeur"),
    "height_cm": Field("Parcel height", "height alto altura hohe hauteur"),
    "windows": Field(
        "Time window",
        "windows window timewindow timewindows tw timeslot slot openinghours hours shift "
        "zeitfenster ventana ventanahoraria janela horario creneau",
        repeats=True,
    ),
    "window_start": Field(
        "Window opens",
        "windowstart windowfrom windowopen windowopens windowbegin timewindowstart timewindowfrom "
        "windowstarttime timewindowsstart twstart twfrom twopen slotstart timeslotstart earliest "
        "earliesttime earliestarrival notbefore readytime timefrom fromtime completeafter "
        "deliverfrom deliverafter deliveryafter arriveafter availablefrom opentime openingtime "
        "starttime start open opens openfrom opening after inicio horainicio horadesde "
        "ventanainicio janelainicio zeitfenstervon fruhestens debut",
        repeats=True,
    ),
    "window_end": Field(
        "Window closes",
        "windowend windowto windowuntil windowclose windowcloses timewindowend timewindowto twend "
        "windowendtime timewindowsend twto twclose slotend timeslotend completebefore "
        "latest latesttime latestarrival notafter duetime due duedate deadline deliverby timeto "
        "totime deliveryby deliverbefore deliverybefore deliveruntil deliveryuntil arriveby "
        "arrivebefore deliverto availableuntil closetime closingtime endtime end close closes "
        "closing before until fin horafin horahasta ventanafin janelafim zeitfensterbis "
        "fim spatestens dueby dueat neededby requiredby",
        repeats=True,
    ),
    "late_min": Field(
        "May be late by", "late lateness maxlate maxlateness allowedlateness grace graceperiod"
    ),
    "ready": Field(
        "Parcel ready at the depot",
        "ready readyat readyfrom readyatdepot release releasetime availableatdepot readyby",
    ),
    "service_min": Field(
        "Time at the door",
        "service servicetime serviceduration stoptime timeatstop timeonsite timeatdoor "
        "timeatlocation visitduration unloadingtime handlingtime dwell dwelltime duration "
        "tiempodeservicio tiempoenparada tempodeservico servicezeit standzeit duracion dauer duree",
    ),
    "priority": Field(
        "Priority",
        "priority prio urgency urgent importance prioridad prioridade prioritat priorite",
    ),
    "skip_cost": Field("Cost of leaving it out", "skipcost skippenalty droppenalty costtoskip"),
    "needs": Field(
        "Needs",
        "needs skills requiredskills skillsrequired requires requirements vehiclefeatures "
        "habilidades",
    ),
    "visit": Field("Visit", "visit visitlabel visitgroup samevisit"),
    "serve_by": Field(
        "Served by", "serveby servedby deliveredby vehicle vehicletype method mode by"
    ),
    "no_launch": Field("No launching here", "nolaunch nolaunching"),
    "truck": Field(
        "Pinned to vehicle",
        "truck pinnedto assignedvehicle assignedtovehicle vehicleid vehiclegroup assignedto",
    ),
    "route": Field("Route"),
    "sequence": Field("Place in the route"),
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
    "calendar": Field("Zone calendar", "calendar"),
    EXTRA: Field("Keep as a note", "orderdate dateorder datedeorder ordertime", repeats=True),
    IGNORE: Field("Leave out", repeats=True),
}
ADDRESS_PARTS = ("address", "house_number", "postcode", "town")
SIDES = ("length_cm", "width_cm", "height_cm")
UNITS = {
    **dict.fromkeys(("weight_kg", "pickup_kg", "item_kg"), KILOGRAMS),
    **dict.fromkeys(("service_min", "late_min"), MINUTES),
    **dict.fromkeys(SIDES, CENTIMETRES),
    "volume_l": LITRES,
    "radius_m": METRES,
}
DIRECTIONS = vocabulary(
    {
        "delivery": "delivery deliverie deliver dropoff drop d entrega despacho lieferung "
        "zustellung livraison levering",
        "pickup": "pickup collection collect return returnpickup p recogida retiro recoleccion "
        "devolucion coleta recolha devolucao abholung retoure retour enlevement collecte ophalen",
        "exchange": "exchange swap both pickupanddelivery deliveryandpickup pickupdelivery "
        "deliverypickup cambio troca umtausch echange",
    }
)
KINDS = vocabulary(
    {
        "depot": "depot hub warehouse base deposito bodega lager",
        "customer": "customer client order cliente kunde klant",
        "stop": "stop truckstop halt parking parada",
        "rooftop": "rooftop roof",
        "pad": "pad vertiport helipad landingpad",
        "job": "job trip request",
        "zone": "zone noflyzone nofly",
    }
) | {word: "customer" for word in DIRECTIONS if len(word) > 1}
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


def parse_direction(text: str) -> str:
    return choice(text, DIRECTIONS, "delivery, pickup or exchange")
