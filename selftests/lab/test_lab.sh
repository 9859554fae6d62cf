#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A lab with awkward node names carries traffic, runs commands, and goes without a trace.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
. "$(dirname "$0")/common.sh"

long=a-name-that-is-far-too-long-for-an-interface
topology() {
	cat <<-EOF
		[nodes]
		zürich: prefix=/swiss
		$long: _
		edge: _
		[links]
		zürich:$long
		$long:edge
	EOF
}

check_status "lab up reads a topology from a pipe" 0 '3 routers, 2 links' lab up <(topology) --cache 500
check_equal "lab list shows every node with a running agent" "$long edge zürich" \
	"$(lab list --json | jq -r '[.nodes[] | select(.pid) | .name] | join(" ")')"
check_status "the table names the origin" 0 'zürich +[0-9]+ +to-_0; origin of /swiss' lab list
check_status "a second lab up is refused" 1 'holds a lab already' lab up string:2
check_equal "--cache reaches the routers" 500 "$(counter edge cs_capacity)"

head -c 100000 /dev/urandom >"$TMP/file"
serve_at serve ZÜRICH /swiss/file "$TMP/file"
check "a file crosses the lab" get_equals edge /swiss/file "$TMP/file"
check_match "only the middle router stores it" '^0 [1-9][0-9]+ 0$' \
	"$(counter edge cs_entries) $(counter $long cs_entries) $(counter zürich cs_entries)"

check_status "lab exec passes the exit status on" 7 '' lab exec edge sh -c 'exit 7'
check_equal "and the input and the command's options" "--json in" \
	"$(echo in | lab exec edge xargs echo --json)"
check_status "the command is in the node's network" 0 '^lo .*to-_0@' lab exec edge ip -brief link
# shellcheck disable=SC2016 # The inner shell expands it.
check "NDN_CLIENT_TRANSPORT names a socket" lab exec edge sh -c 'test -S "${NDN_CLIENT_TRANSPORT#unix://}"'
check_status "lab commands work from inside" 0 'zürich' at edge lab list
check_status "an unknown node is named" 1 'no node "mars"' lab exec mars true
check_status "an unknown command gives 127" 127 'cannot run no-such-command' lab exec edge no-such-command

other=$TMP/other
on_exit "$NDNXDP" lab down --state "$other"
LAB=$other check "another lab starts beside it" lab up string:2 --scheme none --mode generic --hash-seed 1
check_equal "--scheme reaches the routers" none "$(LAB=$other counter n0 scheme)"
LAB=$other check_status "--mode reaches the routers" 0 xdpgeneric lab exec n0 ip link show to-n1

spawn stubborn - "$NDNXDP" --state "$LAB" lab exec edge bash -c 'trap "" TERM; echo ready; exec sleep 100'
spawn polite - "$NDNXDP" --state "$LAB" lab exec edge bash -c 'echo ready; exec sleep 100'
spawn bystander - sleep 100
wait_for_log stubborn ready
wait_for_log polite ready
check "lab down succeeds" lab down
check "nothing is left" nothing_left
check_status "a process inside was asked to end" 143 '' reap polite
check_status "a process that ignores that is killed" 137 '' reap stubborn
check "a process outside the lab is spared" is_running bystander
check_equal "and so is the other lab" 2 "$(LAB=$other lab list --json | jq '[.nodes[] | select(.pid)] | length')"
check_status "a second lab down does no harm" 0 'no lab' lab down
check_status "lab exec says that there is no lab" 1 'no lab' lab exec edge true
