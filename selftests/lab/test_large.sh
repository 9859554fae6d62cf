#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A network the size of the NDN testbed comes up as a lab, and every node reaches a producer.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
. "$(dirname "$0")/common.sh"

# A ring of 37, with chords up to 95 links.
awk 'BEGIN {
	print "[nodes]\nn0: prefix=/testbed"
	for (i = 1; i < 37; i++) print "n" i ": _"
	print "[links]"
	for (i = 0; i < 95; i++) print "n" i % 37 ":n" (i + 1 + 4 * int(i / 37)) % 37
}' >"$TMP/testbed.conf"
start=$SECONDS
check_status "the lab comes up" 0 '37 routers, 95 links' lab up "$TMP/testbed.conf"
note "lab up took $((SECONDS - start)) s"

serve_at serve n0 /testbed /dev/null
ping_from_all() { lab list --json | jq -r '.nodes[].name' | while read -r node; do
	at "$node" ping /testbed --count 1 || return
done; }
check "every node's ping is answered" ping_from_all
check "lab down succeeds" lab down
check "nothing is left" nothing_left
