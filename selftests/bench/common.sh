# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What the scenarios of the measuring tools share.
# shellcheck source=selftests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"
require_root
require ip jq

# bench ARGUMENT...: leaves the results in $TMP/results.json.
bench() { "$NDNXDP" bench --json --seconds 0.01 "$@" >"$TMP/results.json"; }

# result NAME [FILTER]
result() { jq -r --arg name "$1" ".results[] | select(.name == \$name) | ${2:-.value}" "$TMP/results.json"; }
