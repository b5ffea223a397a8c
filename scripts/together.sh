#!/usr/bin/env bash
# together.sh FIRST SECOND: runs two commands at once, and fails if either does.
# The output of the second is held back until both have ended, so that the two do not mix.
set -uo pipefail

log=$(mktemp)
trap 'rm -f "$log"' EXIT

second() {
  bash -c "$1" >"$log" 2>&1 </dev/null && return
  echo "together: \`$1\` failed; its output comes at the end, and is now in $log" >&2
  return 1
}

echo "together: \`$2\` runs meanwhile"
# Nothing passes through this pipe. A job started with `&` would ignore Ctrl-C.
second "$2" | bash -c "$1"
statuses=("${PIPESTATUS[@]}")

echo "together: the output of \`$2\`"
cat "$log"
[ "${statuses[1]}" = 0 ] || echo "together: \`$1\` failed; see above" >&2
[ "${statuses[0]}" = 0 ] || echo "together: \`$2\` failed" >&2
[ "${statuses[*]}" = "0 0" ]
