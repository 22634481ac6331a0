"""A connection on loopback that a test can stall and cut."""

import contextlib
import socket
import threading


class Proxy:
    def __init__(self, server_port):
        self.swallows = set()
        """Of "requests" and "answers"."""
        self._server = ("127.0.0.1", server_port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = []
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """What was swallowed is lost. The next connection is sound."""
        sockets, self._sockets, self.swallows = self._sockets, [], set()
        _shut(*sockets)

    def close(self):
        _shut(self._listener)
        self.cut()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                far = socket.create_connection(self._server)
                self._sockets += [near, far]
                for way in ((near, far, "requests"), (far, near, "answers")):
                    threading.Thread(target=self._carry, args=way, daemon=True).start()

    def _carry(self, source, target, what):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                if what not in self.swallows:
                    target.sendall(data)
        _shut(source, target)


def _shut(*sockets):
    for each in sockets:
        with contextlib.suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
        each.close()
