# Every target uses the release profile, so that HiGHS is compiled once.
CARGO_TARGET_DIR ?= $(CURDIR)/target
export CARGO_TARGET_DIR
CARGO_FLAGS := --release --locked
ORTHOPIPE := $(CARGO_TARGET_DIR)/release/orthopipe
TOOLS := $(abspath $(CARGO_TARGET_DIR))/tools
WITH_TOOLS := NODE_PATH="$(TOOLS)/node_modules" PYTHONPATH="$(TOOLS)/python"

PYTHON_TOOLS := $(TOOLS)/venv/bin
JS := npm --silent --prefix bindings/js run

.PHONY: build demo gallery dist wheel npm-package wasm playground test test-rust test-python test-js
.PHONY: lint lint-python lint-js bench bench-js install setup test-tools python-tools js-tools

build: setup
	cargo build $(CARGO_FLAGS)

demo: build
	"$(ORTHOPIPE)" draw examples/network.graphml examples/services.dot examples/circuit.json examples/routes.csv \
		--out-dir demo --to svg
	"$(ORTHOPIPE)" report examples/network.graphml -o demo/report.html
	@echo "Open demo/network.svg, or demo/report.html to step through the stages."

gallery: build
	examples/gallery/build.sh "$(ORTHOPIPE)"
	examples/figures.sh "$(ORTHOPIPE)"

dist: wheel npm-package

wheel: setup python-tools
	rm -f dist/*.whl
	"$(PYTHON_TOOLS)/maturin" build --release --interpreter "$(PYTHON_TOOLS)/python" --out dist

wasm: js-tools
	.ci/setup wasm "$(TOOLS)"
	bindings/js/scripts/build-wasm.sh "$(TOOLS)"

npm-package: wasm
	$(JS) package
	mkdir -p dist
	rm -f dist/*.tgz
	npm pack --silent --pack-destination dist ./bindings/js/build/package

playground: wasm
	$(JS) playground "$(CURDIR)/dist/playground.html"
	@echo "Open dist/playground.html."

test: test-rust test-python test-js

test-rust: setup test-tools
	$(WITH_TOOLS) cargo test $(CARGO_FLAGS) --workspace

test-python: wheel lint-python test-tools
	bindings/python/test.sh dist/*.whl

test-js: build npm-package playground lint-js test-tools
	ORTHOPIPE="$(abspath $(ORTHOPIPE))" bindings/js/test.sh dist/*.tgz dist/playground.html

lint-js: js-tools
	$(JS) lint

lint-python: python-tools
	"$(PYTHON_TOOLS)/ruff" check
	"$(PYTHON_TOOLS)/ruff" format --check
	"$(PYTHON_TOOLS)/mypy"

lint: setup lint-python lint-js
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --package orthopipe --package orthopipe-stages --no-default-features -- -D warnings
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets --all-features -- -D warnings
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy $(CARGO_FLAGS) --manifest-path fuzz/Cargo.toml --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc $(CARGO_FLAGS) --workspace --no-deps

# DATA is a folder of graphs, or of such folders. See docs/benchmarks.md.
bench: build
	python3 bench/run.py --binary "$(ORTHOPIPE)" --out "$(CARGO_TARGET_DIR)/bench" \
		$(if $(DATA),--data "$(DATA)") $(if $(REFERENCE),--reference "$(REFERENCE)") $(BENCH_FLAGS)

# DATA names folders of ELK JSON. See docs/javascript.md.
bench-js: npm-package
	$(JS) bench $(abspath $(DATA))

install: setup
	cargo install --locked --path .

setup:
	.ci/setup build

test-tools:
	.ci/setup test "$(TOOLS)"

python-tools:
	.ci/setup python "$(TOOLS)"

js-tools:
	.ci/setup js
