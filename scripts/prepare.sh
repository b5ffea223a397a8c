#!/usr/bin/env bash
# npm's `prepare`: builds the package when it is packed, or installed from git or from a folder.
set -euo pipefail
cd "$(dirname "$0")/.."

# npm also runs it after it has installed this project's own tools, and then no build is wanted.
case ${npm_command:-} in
  pack | publish | run | run-script) ;;
  *) [ ! "${npm_config_local_prefix:-}" -ef . ] || exit 0 ;;
esac

# `npm pack --json` needs standard output for itself.
make lib >&2
