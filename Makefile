# Each target installs what it needs, and says so. See docs/building.md.

# `make WASM=dev …` builds the WebAssembly much sooner, but larger and slower.
WASM ?= release
PORT ?= 8080
SETUP := scripts/setup.sh
TOGETHER := scripts/together.sh
BIN := node_modules/.bin
MAKEFLAGS += --no-print-directory

.PHONY: serve dev dist lib package release embed wasm cli extension wasm-tests quick lint format bench clean
.PHONY: test test-native test-wasm test-browser test-other-browsers test-package test-editors test-installs
.NOTPARALLEL:

serve: dist
	$(BIN)/vite preview --port $(PORT)

dev: WASM = dev
dev: wasm
	$(BIN)/vite --port $(PORT)

dist: embed extension
	$(BIN)/vite build
	cp target/overhear.js target/third-party.txt target/overhear.vsix dist

# What the npm package holds.
lib: embed
	rm -rf lib
	$(BIN)/tsc --project tsconfig.package.json
	mkdir lib/package/wasm
	cp $(addprefix www/package/wasm/,overhear.js overhear.d.ts wire.d.ts overhear_bg.wasm) lib/package/wasm
	printf 'const GZIPPED_WASM = "%s";\n' \
	  "$$(gzip -9n <lib/package/wasm/overhear_bg.wasm | base64 | tr -d '\n')" >>lib/package/inline.js
	cp target/overhear.js target/third-party.txt lib

package: lib
	rm -f overhear-*.tgz
	npm pack --ignore-scripts --loglevel warn

# What a release attaches, but for the command line, which each system builds for itself.
release: dist package
	@$(SETUP) zip
	rm -rf target/attachments
	mkdir target/attachments
	cd dist && zip -qr ../target/attachments/overhear-site.zip .
	cp target/overhear.js target/third-party.txt target/overhear.vsix overhear-*.tgz target/attachments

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

extension:
	@$(SETUP) node
	node scripts/build-vsix.js target/overhear.vsix

# Naming a test gives the command line the features that tests have, so the crate is compiled once.
cli:
	@$(SETUP) rust
	cargo build --locked --bin overhear --test web

# Much of the work can use only one core, so two lanes run at once. All of `apt-get` is in the first.
# Browsers wait for things with time limits, so beside them runs only what has none, and at the
# lowest priority. `-o` keeps what they are reading from being built again.
AS_BUILT := -o wasm -o embed -o dist -o lib -o package -o cli -o extension
test:
	@$(SETUP) node rust-for-tests linters
	@$(TOGETHER) "$(SETUP) test-programs && $(MAKE) test-native cli" "$(MAKE) dist package lint"
	@$(TOGETHER) "$(MAKE) $(AS_BUILT) test-browser test-other-browsers test-package test-editors" \
	  "nice -n 19 $(MAKE) test-installs wasm-tests"
	@$(MAKE) test-wasm

# The inner loop: formatting, types, and the native tests that neither search at length nor typeset.
SLOW_TESTS := generated_ fuzz brute_force long_witnesses proofs:: laws:: exports::
quick: www/package/wasm/overhear.d.ts
	@$(SETUP) node rust
	@$(TOGETHER) "cargo test --locked --quiet --test integration -- $(addprefix --skip ,$(SLOW_TESTS))" \
	  "cargo fmt --check && $(BIN)/biome ci --error-on-warnings && $(BIN)/tsc"

www/package/wasm/overhear.d.ts:
	$(MAKE) wasm WASM=dev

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

# What wasm-pack would compile first.
wasm-tests:
	@$(SETUP) wasm-pack
	scripts/with-wasm.sh cargo build --locked --no-default-features --target wasm32-unknown-unknown --tests

test-wasm: wasm-tests
	@$(SETUP) chromedriver
	WASM_BINDGEN_TEST_TIMEOUT=300 scripts/with-wasm.sh wasm-pack test --headless --chrome --mode no-install \
	  --chromedriver "$$(command -v "$${CHROMEDRIVER:-chromedriver}")" --locked --no-default-features --test web

test-browser: dist lib cli
	@$(SETUP) browser documents site-builders
	$(BIN)/playwright test

test-other-browsers: dist
	@$(SETUP) other-browsers
	node --test --test-reporter=spec tests/other-browsers/journeys.test.js

test-package: package
	@$(SETUP) browser
	node --test --test-concurrency=1 --test-reporter=spec tests/package/*.test.js

test-editors: cli extension
	@$(SETUP) neovim
	node --test --test-concurrency=1 --test-reporter=spec tests/editors/*.test.js

test-installs:
	@$(SETUP) node wasm
	node --test --test-reporter=spec tests/package/from-source.js

# `make bench ONLY="peers ring"` prints some tables, or some rows.
bench: dist lib
	@$(SETUP) rust node peers browser
	node benches/native.js $(ONLY)
	node benches/proofs.js
	node benches/browser.js
	node benches/notes.js
	node benches/page.js

clean:
	rm -rf target dist lib node_modules test-results www/*/wasm overhear-*.tgz
