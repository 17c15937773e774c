"""The `folga` command, which `manage.py` also runs."""

import gc
import os
import sys

from flex.web.catalogues import compile_stale
from folga import data_folder

OFFLINE_COMMANDS = {"read_series", "recompute", "rank_bids", "clear_market", "translations"}
LEAN_COMMANDS = {"import_readings": "folga.settings_storage", "settle": "folga.settings_pageless"}
HELP = {"help", "--help", "-h", "version", "--version"}


def prepare_site() -> None:
    """Make what the site's settings count on. Every way of starting the site calls this first."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "folga.settings")
    try:
        data_folder.prepare()
        (data_folder.data_folder() / "static").mkdir(exist_ok=True)
    except OSError as error:
        sys.exit(
            f"The data folder {data_folder.data_folder()} cannot be used: {error.strerror}. "
            "Set FOLGA_DATA_DIR to a folder that you can write to."
        )
    compile_stale()


def main() -> None:
    # Start-up and settlement make many lasting objects, which the default walks again and again.
    gc.set_threshold(50_000, 20, 20)
    # NumPy would start a busy thread on each core, for algebra that is too small to share out.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from django.core.management import execute_from_command_line

    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    if command in OFFLINE_COMMANDS:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "folga.settings_offline")
    elif command in HELP:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "folga.settings")
    else:
        if command in LEAN_COMMANDS:
            os.environ.setdefault("DJANGO_SETTINGS_MODULE", LEAN_COMMANDS[command])
        prepare_site()
    try:
        execute_from_command_line(sys.argv)
    finally:
        gc.freeze()  # Else the interpreter walks every object several times more as it ends.
