# The first of these that is Python 3.11 or later, unless PYTHON names another.
CANDIDATES = python3 python3.11 python3.12 python3.13 python3.14 python
PYTHON ?= $(CANDIDATES)
BIN = .venv/bin

.PHONY: install run test bench

install: .venv/.installed

.venv/.installed: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --editable .
	$(BIN)/python -m compileall -q folga settlement tenders baseline flex
	@touch $@

$(BIN)/pip:
	@for python in $(PYTHON); do \
	  if $$python -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
	    echo "Building .venv with $$python; the first time takes a few minutes."; \
	    exec $$python -m venv .venv; \
	  fi; \
	done; \
	echo "Folga needs Python 3.11 or later with its venv module (on Debian, python3-venv)." >&2; \
	echo "Install it, or name it: make $(MAKECMDGOALS) PYTHON=/path/to/python" >&2; \
	exit 1

run: install
	@exec $(BIN)/python manage.py serve

test: install
	$(BIN)/python -m pytest $(PYTEST_ARGS)

bench: install
	$(BIN)/python -m benchmarks $(BENCH_ARGS)
