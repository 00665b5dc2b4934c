# Each target makes the environment that it needs.
PYTHON ?= python3
NEEDING_NO_EXTRA = tests/arithmetic tests/ports tests/textbook tests/matlab tests/methods \
	--ignore tests/methods/test_plots.py --ignore tests/methods/test_scipy.py \
	--ignore tests/methods/test_sympy_objectives.py
OCTAVES ?= .octaves
SUITES ?= trixie sid
CONFORMANCE = tests/conformance tests/cli/test_conform*.py tests/cli/test_verify*.py

.PHONY: tables test lint wheel-check oldest other-octaves bench octave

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

# Octave 9 and 11, from these releases of Debian, each on the reference BLAS and on OpenBLAS.
other-octaves: .venv-dev/ready $(SUITES:%=$(OCTAVES)/%/octave-openblas)
	@set -e; for suite in $(SUITES); do for blas in reference openblas; do \
		export OCTAVE_EXECUTABLE="$(abspath $(OCTAVES))/$$suite/octave-$$blas"; \
		.venv-dev/bin/python -m pyport conform; \
		for program in tests/data/releases/*.m; do .venv-dev/bin/python -m pyport verify $$program; done; \
		CI=1 .venv-dev/bin/python -m pytest -q $(CONFORMANCE); \
	done; done

$(OCTAVES)/%/octave-openblas:
	sh scripts/other_octave.sh $* $(@D)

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
