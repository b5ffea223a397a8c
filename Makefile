# Each target installs what it needs, and says so. See docs/building.md.

# `make WASM=dev …` builds the WebAssembly much sooner, but larger and slower.
WASM ?= release
PORT ?= 8080
SETUP := scripts/setup.sh
BIN := node_modules/.bin

.PHONY: serve dev dist wasm test lint format test-native test-browser clean
.NOTPARALLEL:

serve: dist
	$(BIN)/vite preview --port $(PORT)

dev: WASM = dev
dev: wasm
	$(BIN)/vite --port $(PORT)

dist: wasm
	$(BIN)/vite build

wasm:
	@$(SETUP) node wasm
	scripts/build-wasm.sh $(WASM)

test: lint test-native test-browser

lint: wasm
	@$(SETUP) linters
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	scripts/with-wasm.sh cargo clippy --locked --no-default-features --target wasm32-unknown-unknown --lib -- -D warnings
	$(BIN)/biome ci --error-on-warnings
	$(BIN)/tsc

format:
	@$(SETUP) node rust
	cargo fmt
	$(BIN)/biome check --write

test-native:
	@$(SETUP) rust documents
	cargo test --locked

test-browser: dist
	@$(SETUP) browser documents
	$(BIN)/playwright test

clean:
	rm -rf target dist node_modules test-results www/package/wasm overhear-*.tgz
