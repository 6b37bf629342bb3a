# The example, the linters, the tests and the benchmark. Each goal installs what it lacks, through .ci/setup.

# Where the Python environment and Julia go.
TOOLS ?= $(abspath $(CARGO_TARGET_DIR))/tools
# Arguments of the benchmark, such as ARGS="--seed 2 --cases FOLDER dense" or ARGS=--help.
ARGS ?=

export PATH := $(PATH):$(HOME)/.cargo/bin
export CARGO_TARGET_DIR
LIBRARY = $(abspath $(BUILD)/$(SONAME))
WHEELS = $(CARGO_TARGET_DIR)/wheels
PYTHON = $(TOOLS)/python/bin/python
PYTEST = $(PYTHON) -m pytest -v -rs -p no:cacheprovider
CARGO_TEST = OREFORM_REQUIRE_TOOLS=1 OREFORM_PYTHON='$(PYTHON)' $(CARGO) test --locked --all-features --no-fail-fast

LINTS = lint-rust lint-python lint-c lint-shell
SUITES = test-rust test-portable test-arm test-oracle test-judge test-julia test-maple test-mathematica test-sage test-wheel

.PHONY: example bench wheel lint test compilers test-tools rust-tests $(LINTS) $(SUITES)

compilers:
	@.ci/setup build

example: compilers
	$(CARGO) run --release --locked -- hermite examples/paper.txt

# The tables name any peer that could not be installed.
bench: compilers
	-@.ci/setup bench
	@$(CARGO) bench --locked --bench speed -- $(ARGS)

wheel: compilers
	@.ci/setup wheel '$(TOOLS)'
	rm -rf '$(WHEELS)'
	CARGO_TARGET_DIR='$(abspath $(CARGO_TARGET_DIR))' packaging/build-wheel '$(TOOLS)/wheel' '$(WHEELS)'

lint: compilers
	@.ci/setup lint '$(TOOLS)'
	@.ci/goals $(LINTS)

# A host's suite keeps one core busy, so the emulated suite and the compilation of the Rust tests run beside those,
# and print at the end.
HOST_SUITES = $(filter-out test-rust test-portable test-arm,$(SUITES))
test: test-tools
	@.ci/goals test-arm rust-tests > '$(BUILD)/arm.log' 2>&1 & \
		.ci/goals $(LINTS) $(HOST_SUITES) test-rust test-portable; native=$$?; \
		wait $$!; emulated=$$?; cat '$(BUILD)/arm.log'; exit $$((native | emulated))
	@echo 'All linters and all tests passed.'

# The downloads run while the library compiles. Each goal of LINTS and SUITES runs alone after this one.
test-tools: compilers
	@.ci/setup test '$(TOOLS)' & $(MAKE) --no-print-directory all; built=$$?; wait $$! && exit $$built

lint-rust:
	$(CARGO) fmt --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --locked --all-features --all-targets -- -D warnings

lint-python:
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy
	PATH='$(TOOLS)/python/bin':"$$PATH" cython-lint $(wildcard bindings/python/src/*/*.p[xy][dx])

# The tests compile the other C and C++ files with the same warnings.
lint-c:
	$(CC) -fsyntax-only -std=c99 -Wall -Wextra -Werror -Iinclude $$(find benches -name '*.c')

lint-shell:
	'$(TOOLS)/python/bin/shellcheck' .ci/run .ci/setup .ci/goals .ci/get-* .ci/emulate packaging/build-wheel \
		bindings/mathematica/Resources/start

rust-tests:
	$(CARGO_TEST) --no-run

test-rust:
	$(CARGO_TEST) -- --include-ignored

test-portable:
	OREFORM_KERNELS=portable $(CARGO_TEST) --lib --test algorithms --test arithmetic --test forms --test published

# Only the vector kernels differ on ARM, so by default only their tests run there, unoptimised since that compiles
# in a third of the time. For more, on a quarter of the seeds: make test-arm ARM_LEVEL=1 ARM_TESTS='--lib --test forms'
ARM_LEVEL ?= 0
ARM_TESTS ?= --lib zp:: -- --skip high_degrees
# The native suite has the debug assertions, and they would add much to both compiling and emulating.
ARM_PROFILE = CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_OPT_LEVEL=$(ARM_LEVEL)
test-arm:
	OREFORM_TEST_SCALE=$${OREFORM_TEST_SCALE:-0.25} $(ARM_PROFILE) \
		RUSTC='$(TOOLS)/arm/rustc' CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
		CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='$(abspath .ci/emulate)' \
		$(CARGO) test --locked --no-fail-fast --target aarch64-unknown-linux-gnu \
		--config profile.dev.package.oreform.opt-level=$(ARM_LEVEL) \
		--target-dir '$(abspath $(CARGO_TARGET_DIR))/arm' $(ARM_TESTS)

test-oracle: all
	OREFORM='$(COMMAND)' $(PYTEST) tests/oracle

test-judge: all
	OREFORM='$(abspath $(COMMAND))' $(PYTEST) tests/judge -k 'sympy or mathematica'

test-julia: all
	OREFORM_LIBRARY='$(LIBRARY)' JULIA_DEPOT_PATH='$(TOOLS)/julia/depot:' '$(TOOLS)/julia/julia' \
		--startup-file=no --project=bindings/julia bindings/julia/test/runtests.jl

test-maple: all
	OREFORM_LIBRARY='$(LIBRARY)' $(PYTEST) bindings/maple

test-mathematica: all
	OREFORM='$(abspath $(COMMAND))' $(PYTEST) bindings/mathematica

# Installed as a user would, so pip builds the core too.
test-sage:
	CARGO_TARGET_DIR='$(abspath $(CARGO_TARGET_DIR))' $(PYTHON) -m pip install --quiet --disable-pip-version-check ./bindings/sage
	$(PYTHON) -c 'import distributed, oreform; oreform.hermite_form'
	$(PYTEST) bindings/python

# In an environment that has neither Sage nor a compiler on its path.
PLAIN = $(TOOLS)/plain-python
test-wheel: wheel
	python3 -m venv --clear '$(PLAIN)'
	'$(PLAIN)/bin/pip' install --quiet --disable-pip-version-check --only-binary :all: -c .ci/requirements.txt \
		'$(WHEELS)'/*.whl pytest
	PATH='$(PLAIN)/bin' oreform hermite examples/paper.txt --transform | '$(PLAIN)/bin/oreform' verify examples/paper.txt -
	PATH='$(PLAIN)/bin' python -m pytest -v -rs -p no:cacheprovider bindings/python
