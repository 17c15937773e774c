"""Brokers of the tests' own, on loopback, which they may kill."""

import os
import secrets
import shutil
import socket
from contextlib import ExitStack, suppress

import amqp
import redis
from django.conf import settings

from tests.faults.rig import Process
from tests.folga.running import lacking


def free_ports(count):
    with ExitStack() as stack:
        taken = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [one.getsockname()[1] for one in taken]


class PrivateRedis(Process):
    """It keeps nothing on disk, so a restart loses every job."""

    keeps_jobs = False

    def __init__(self, folder):
        if not shutil.which("redis-server"):
            lacking("redis-server is not installed")
        (port,) = free_ports(1)
        options = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
        super().__init__(["redis-server", *options], folder / "redis.log")
        self.url = f"redis://127.0.0.1:{port}/0"

    def start(self):
        super().start()
        self.until(self._answers)

    def ask(self, *command):
        with redis.Redis.from_url(self.url) as server:
            return server.execute_command(*command)

    def queued(self):
        return self.ask("LLEN", settings.FOLGA_QUEUE)

    def is_idle(self):
        return not self.queued() and not self.ask("HLEN", "unacked")

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.ask("PING")


class PrivateRabbitMQ(Process):
    """A node that shares no name, port, port mapper, file or cookie with the machine's own."""

    keeps_jobs = True

    def __init__(self, folder, options=""):
        # Debian's command on the PATH is a wrapper, which changes to the system node's user.
        server = shutil.which("rabbitmq-server", path=f"/usr/lib/rabbitmq/bin:{os.environ['PATH']}")
        if not server or not shutil.which("epmd"):
            lacking("rabbitmq-server is not installed")
        port, mapper_port, node_port = free_ports(3)
        self.address = f"127.0.0.1:{port}"
        self.url = f"amqp://{self.address}//"
        (folder / "rabbitmq.conf").write_text(f"listeners.tcp.1 = {self.address}\n")
        (folder / "plugins").write_text("[].")
        (folder / ".erlang.cookie").touch(0o600)
        (folder / ".erlang.cookie").write_text(secrets.token_hex())
        env = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "LANG": "C.UTF-8",
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": str(mapper_port),
            "ERL_CRASH_DUMP_SECONDS": "0",
            "RABBITMQ_NODENAME": f"folga-{port}@localhost",
            "RABBITMQ_DIST_PORT": str(node_port),
            "RABBITMQ_CONF_ENV_FILE": str(folder / "absent"),
            "RABBITMQ_CONFIG_FILE": str(folder / "rabbitmq.conf"),
            "RABBITMQ_ADVANCED_CONFIG_FILE": str(folder / "advanced.config"),
            "RABBITMQ_ENABLED_PLUGINS_FILE": str(folder / "plugins"),
            "RABBITMQ_MNESIA_BASE": str(folder / "data"),
            "RABBITMQ_LOG_BASE": str(folder),
            "RABBITMQ_LOGS": "-",
            "RABBITMQ_SERVER_ERL_ARGS": "+S 1 +sbwt none +sbwtdcpu none +sbwtdio none",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": options,
            "ERL_FLAGS": "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
        }
        super().__init__([server], folder / "rabbitmq.log", env)
        self.mapper = Process(["epmd"], folder / "epmd.log", env)

    def start(self):
        self.mapper.start()
        super().start()
        self.until(self._answers)

    def kill(self):
        super().kill()
        self.mapper.kill()

    def queued(self):
        with amqp.Connection(self.address) as server:
            return server.channel().queue_declare(settings.FOLGA_QUEUE, passive=True).message_count

    def _answers(self):
        with suppress(OSError), amqp.Connection(self.address):
            return True
