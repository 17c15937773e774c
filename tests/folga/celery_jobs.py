import os
import signal
from pathlib import Path


def touch(path):
    Path(path).touch()


def die(path):
    with open(path, "a") as deaths:
        deaths.write("x")
    os.kill(os.getpid(), signal.SIGKILL)
