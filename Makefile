# Each target installs what it needs, and says so. See docs/building.md.

# `make WASM=dev …` builds the WebAssembly much sooner, but larger and slower.
WASM ?= release
PORT ?= 8080
SETUP := scripts/setup.sh
BIN := node_modules/.bin

.PHONY: serve dev dist lib package embed wasm test lint format test-native test-wasm test-browser test-other-browsers test-package bench clean
.NOTPARALLEL:

serve: dist
	$(BIN)/vite preview --port $(PORT)

dev: WASM = dev
dev: wasm
	$(BIN)/vite --port $(PORT)

dist: embed
	$(BIN)/vite build
	cp target/overhear.js target/third-party.txt dist

# What the npm package holds.
lib: embed
	rm -rf lib
	$(BIN)/tsc --project tsconfig.package.json
	mkdir lib/package/wasm
	cp $(addprefix www/package/wasm/,overhear.js overhear.d.ts wire.d.ts overhear_bg.wasm) lib/package/wasm
	cp target/overhear.js target/third-party.txt lib

package: lib
	npm pack --ignore-scripts --loglevel warn

embed: wasm
ifeq ($(WASM),dev)
	node scripts/build-embed.js www/package/wasm target/overhear.js
else
	scripts/build-wasm.sh embed
	node scripts/build-embed.js www/embed/wasm target/overhear.js
endif

wasm:
	@$(SETUP) node wasm
	scripts/build-wasm.sh $(WASM)

test: lint test-native test-wasm test-browser test-other-browsers test-package

lint: wasm
	@$(SETUP) linters
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	scripts/with-wasm.sh cargo clippy --locked --no-default-features --target wasm32-unknown-unknown --lib --test web -- -D warnings
	scripts/with-wasm.sh cargo clippy --locked --no-default-features --target wasm32-unknown-unknown --lib -- --cfg embed -D warnings
	$(BIN)/biome ci --error-on-warnings
	$(BIN)/tsc

format:
	@$(SETUP) node rust
	cargo fmt
	$(BIN)/biome check --write

test-native:
	@$(SETUP) rust documents
	cargo test --locked

test-wasm:
	@$(SETUP) wasm-pack
	WASM_BINDGEN_TEST_TIMEOUT=300 scripts/with-wasm.sh wasm-pack test --headless --chrome --mode no-install \
	  --chromedriver "$$(command -v "$${CHROMEDRIVER:-chromedriver}")" --locked --no-default-features --test web

test-browser: dist lib
	@$(SETUP) browser documents
	$(BIN)/playwright test

test-other-browsers: dist
	@$(SETUP) other-browsers
	node --test --test-reporter=spec tests/other-browsers/journeys.test.js

test-package: package
	@$(SETUP) browser
	node --test --test-concurrency=1 --test-reporter=spec tests/package/*.test.js

# `make bench ONLY="peers ring"` prints some tables, or some rows.
bench: dist lib
	@$(SETUP) rust node peers browser
	node benches/native.js $(ONLY)
	node benches/proofs.js
	node benches/browser.js
	node benches/page.js

clean:
	rm -rf target dist lib node_modules test-results www/*/wasm overhear-*.tgz
