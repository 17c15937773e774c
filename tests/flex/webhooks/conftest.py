"""A receiver on the loopback interface and a stand-in resolver. No other socket can be opened."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from flex.webhooks import calling


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.calls.append((self.path, self.headers, body))
        self.server.answer(self)

    def log_message(self, *args):
        pass


def status(code):
    def answer(handler):
        handler.send_response(code)
        handler.send_header("Location", "/elsewhere")
        handler.end_headers()

    return answer


@pytest.fixture(autouse=True)
def names(monkeypatch):
    known = {"hooks.test": ["127.0.0.1"]}
    monkeypatch.setattr(calling, "resolve", lambda host, port: known.get(host, []))
    return known


@pytest.fixture(autouse=True)
def receiver(monkeypatch, settings):
    settings.FOLGA_WEBHOOK_NETWORKS = ["127.0.0.1"]
    connect = socket.create_connection

    def only_to_the_receiver(address, *args):
        assert address == server.server_address
        return connect(address, *args)

    monkeypatch.setattr(socket, "create_connection", only_to_the_receiver)
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.answer = [], status(204)
        server.url = f"http://hooks.test:{server.server_port}/in?token=t0ken"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()
