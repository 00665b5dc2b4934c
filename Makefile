# Each target makes the environment that it needs.
PYTHON ?= python3
NEEDING_NO_EXTRA = tests/arithmetic tests/ports tests/textbook tests/matlab tests/methods \
	--ignore tests/methods/test_plots.py --ignore tests/methods/test_scipy.py

.PHONY: tables test lint wheel-check oldest bench octave

tables: .venv/ready
	@.venv/bin/pyport tables

test: octave lint
	.venv-dev/bin/python -m pytest -q -n auto
	$(MAKE) wheel-check oldest

lint: .venv-dev/ready
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy
	.venv-dev/bin/lint-imports --no-logo
	.venv-dev/bin/python scripts/check_circles.py

wheel-check: octave .venv-dev/ready
	.venv-dev/bin/python scripts/check_install.py

# The tests that need nothing else, on the lowest versions that pyproject.toml allows.
oldest: .venv-oldest/ready
	.venv-oldest/bin/python -m pytest -q $(NEEDING_NO_EXTRA)

bench: octave .venv-dev/ready
	.venv-dev/bin/python -m benchmarks

octave:
	@sh scripts/install_octave.sh

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install -q -e ".[plot]"
	@touch $@

.venv-dev/ready: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	.venv-dev/bin/python -m pip install -q -e ".[octave,course,fast,dev]"
	@touch $@

.venv-oldest/ready: pyproject.toml scripts/oldest_versions.py
	$(PYTHON) -m venv .venv-oldest
	.venv-oldest/bin/python -m pip install -q -e . pytest hypothesis $$($(PYTHON) scripts/oldest_versions.py)
	@touch $@
