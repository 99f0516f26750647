# Every target uses the release profile, so that HiGHS is compiled once.
CARGO_TARGET_DIR ?= $(CURDIR)/target
export CARGO_TARGET_DIR
CARGO_FLAGS := --release --locked
ORTHOPIPE := $(CARGO_TARGET_DIR)/release/orthopipe
TOOLS := $(abspath $(CARGO_TARGET_DIR))/tools
WITH_TOOLS := NODE_PATH="$(TOOLS)/node_modules" PYTHONPATH="$(TOOLS)/python"

.PHONY: build demo gallery test lint bench install setup

build: setup
	cargo build $(CARGO_FLAGS)

demo: build
	"$(ORTHOPIPE)" draw examples/network.graphml examples/services.dot examples/circuit.json examples/routes.csv \
		--out-dir demo --to svg
	"$(ORTHOPIPE)" report examples/network.graphml -o demo/report.html
	@echo "Open demo/network.svg, or demo/report.html to step through the stages."

gallery: build
	examples/gallery/build.sh "$(ORTHOPIPE)"

test: setup
	.ci/setup test "$(TOOLS)"
	$(WITH_TOOLS) cargo test $(CARGO_FLAGS) --workspace

lint: setup
	cargo fmt --all --check
	cargo check $(CARGO_FLAGS) --workspace
	cargo clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --locked --manifest-path fuzz/Cargo.toml --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc $(CARGO_FLAGS) --workspace --no-deps

# DATA is a folder of graphs, or of such folders. See docs/benchmarks.md.
bench: build
	python3 bench/run.py --binary "$(ORTHOPIPE)" --out "$(CARGO_TARGET_DIR)/bench" \
		$(if $(DATA),--data "$(DATA)") $(if $(REFERENCE),--reference "$(REFERENCE)") $(BENCH_FLAGS)

install: setup
	cargo install --locked --path .

setup:
	.ci/setup build
