# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Skips a scenario that cannot run NDNts, and otherwise leaves the peer's command in $peer.
require_root
require jq
here=$ROOT/selftests/interop
"$here/node.sh" --version >/dev/null 2>&1 || skip_all "needs Node.js 20.18; run scripts/setup.sh test"
[[ -d $here/node_modules/@ndn ]] || skip_all "needs NDNts; run scripts/setup.sh test"
# shellcheck disable=SC2034
peer=("$here/node.sh" "$here/ndnts_peer.js")
