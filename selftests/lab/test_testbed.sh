#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The 37 nodes of the NDN testbed come up as a lab, and every one reaches a producer.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
testbed=$ROOT/../shared/topologies/testbed.conf
[[ -r $testbed ]] || skip_all "needs ../shared/topologies/testbed.conf"
. "$(dirname "$0")/common.sh"

# The file names no origin, so its first node becomes one.
awk '!done && /: _/ { sub(/: _/, ": prefix=/testbed"); done = 1 } 1' "$testbed" >"$TMP/testbed.conf"
start=$SECONDS
check_status "the lab comes up" 0 '37 routers, 95 links' lab up "$TMP/testbed.conf"
note "lab up took $((SECONDS - start)) s"

serve_at serve "$(lab list --json | jq -r '.nodes[] | select(.prefixes != []).name')" /testbed /dev/null
ping_from_all() { lab list --json | jq -r '.nodes[].name' | while read -r node; do
	at "$node" ping /testbed --count 1 || return
done; }
check "every node's ping is answered" ping_from_all
check "lab down succeeds" lab down
check "nothing is left" nothing_left
