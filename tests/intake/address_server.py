"""A stand-in for Nominatim on loopback, which answers /search as its manual says."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


def house(lon, lat, name="A house", number="1"):
    address = {"house_number": number}
    return {"lon": str(lon), "lat": str(lat), "display_name": name, "address": address}


def street(lon, lat, name="A street"):
    return {"lon": str(lon), "lat": str(lat), "display_name": name, "place_rank": 26, "address": {}}


class AddressServer:
    """`answers` maps a query to its places, to an HTTP status, or to raw bytes."""

    def __init__(self, answers):
        self.answers = answers
        self.requests = []
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url = urlsplit(self.path)
                asked = {name: values[0] for name, values in parse_qs(url.query).items()}
                agent = self.headers["User-Agent"]
                outer.requests.append(
                    asked | {"path": url.path, "agent": agent, "at": time.monotonic()}
                )
                answer = outer.answers.get(asked["q"], [])
                self.send_response(answer if isinstance(answer, int) else 200)
                self.end_headers()
                self.wfile.write(
                    answer if isinstance(answer, bytes) else json.dumps(answer).encode()
                )

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    @property
    def queries(self):
        return [request["q"] for request in self.requests]

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()
