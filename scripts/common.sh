# What the set-up scripts share. Tools that Cargo builds are kept outside the checkout.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${OVERHEAR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/overhear}
WASM_TARGET=wasm32-unknown-unknown

# The command must match the library exactly.
WASM_BINDGEN_VERSION=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$ROOT/Cargo.lock")
WASM_PACK_VERSION=0.15.1
WASM_BINDGEN=$CACHE/wasm-bindgen-$WASM_BINDGEN_VERSION
WASM_PACK=$CACHE/wasm-pack-$WASM_PACK_VERSION
SITE_BUILDERS=$CACHE/site-builders

say() { echo "setup: $*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

have_wasm_target() {
  local libraries
  libraries=$(rustc --print target-libdir --target $WASM_TARGET 2>/dev/null) &&
    ls "$libraries"/libstd-*.rlib >/dev/null 2>&1
}

# A standard library works only with the compiler that built it.
debian_sysroot() {
  echo "$CACHE/sysroot-$(/usr/bin/rustc -vV 2>/dev/null | cksum | cut -d' ' -f1)"
}

# The first of these commands that exists.
first_of() {
  local name
  for name; do command -v "$name" && return; done
}

find_chromium() {
  first_of "${CHROMIUM:-chromium}" chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" \
    "/Applications/Chromium.app/Contents/MacOS/Chromium"
}

find_firefox() {
  first_of "${FIREFOX:-firefox-esr}" firefox /Applications/Firefox.app/Contents/MacOS/firefox
}

find_site_builders() {
  echo "$SITE_BUILDERS/bin"
}

# The browser that WebKitGTK's driver drives.
find_minibrowser() {
  first_of "${MINIBROWSER:-MiniBrowser}" /usr/lib*/{,*/}webkit2gtk-4.{1,0}/MiniBrowser
}

# apt_install WHAT PACKAGE…: installs the packages that are missing, or names them and fails.
apt_install() {
  local what=$1 missing=() as_root=() package
  shift
  have apt-get || fail "please install $what (on Debian: $*)"
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    have sudo || fail "please install $what, as root: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing $what with apt-get: ${missing[*]}"
  as_root+=(env DEBIAN_FRONTEND=noninteractive)
  "${as_root[@]}" apt-get update -qq >&2 || say "apt-get update failed; trying the lists at hand"
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null ||
    fail "could not install $what (${missing[*]})"
}
