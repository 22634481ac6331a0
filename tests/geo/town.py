"""Hand-made OpenStreetMap files, and a server on loopback that gives set answers."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from xml.sax.saxutils import quoteattr

import numpy as np
import osmium

from planner.geo.ground import ground_for
from planner.geo.projection import WGS84
from planner.model import Scenario

STREET = {"highway": "residential"}


def at(node):
    """Node 23 lies in row 2 and column 3 of a grid, about 220 m apart."""
    row, column = divmod(abs(node), 10)
    return round(10 + 0.002 * column, 7), round(0.002 * row, 7)


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())


def osm(*ways, node_tags=None, absent=(), more="", ways_first=False):
    """Each way is (nodes, tags)."""
    node_tags = node_tags or {}
    used = sorted({node for nodes, _ in ways for node in nodes}.union(node_tags) - set(absent))
    node_lines = [
        f'<node id="{n}" lon="{at(n)[0]}" lat="{at(n)[1]}">{_tags(node_tags.get(n, {}))}</node>'
        for n in used
    ]
    way_lines = [
        f'<way id="{number}">'
        + "".join(f'<nd ref="{node}"/>' for node in nodes)
        + f"{_tags(tags)}</way>"
        for number, (nodes, tags) in enumerate(ways, 1)
    ]
    body = "\n".join(way_lines + node_lines if ways_first else node_lines + way_lines)
    head = '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">'
    return f"{head}\n{body}\n{more}\n</osm>\n".encode()


def block(tags=STREET, **options):
    """A short way from 11 to 13 with these tags, and a long way round."""
    return osm(([11, 12, 13], tags), ([13, 33, 31, 11], STREET), **options)


def as_pbf(content, folder):
    """Uncompressed, so that a change to its bytes is not caught by a checksum."""
    (folder / "plain.osm").write_bytes(content)
    target = osmium.io.File(str(folder / "binary.pbf"), "pbf,pbf_compression=none")
    with osmium.SimpleWriter(target) as writer:
        for thing in osmium.FileProcessor(folder / "plain.osm"):
            writer.add(thing)
    return (folder / "binary.pbf").read_bytes()


def stops(points, **truck):
    sites = [
        {"id": f"s{k}", "kind": "stop", "lon": lon, "lat": lat}
        for k, (lon, lat) in enumerate(points)
    ]
    return Scenario(sites=sites, truck=truck)


def drive(points, **truck):
    scenario = stops(points, **truck)
    return ground_for(scenario, scenario.sites)


def metres(line):
    return WGS84.line_length(*np.transpose(line))


@contextmanager
def answering(answer):
    """`answer(path, body, headers)` gives (status, content, more headers), or None to hang."""
    closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if (reply := answer(self.path, body.decode(), self.headers)) is None:
                closing.wait()
                return
            status, content, headers = reply
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(content)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            closing.set()
            server.shutdown()
