#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A start that fails says why in one line, and changes nothing.
. "$(dirname "$0")/common.sh"
require setpriv

state=$(router_state a)

world() { footprint a; { ls -A "$state" && cat "$state/journal"; } 2>&1 || true; }
unprivileged() { in_ns a setpriv --bounding-set=-all --inh-caps=-all "$NDNXDP" --state "$state" "$@"; }

# refused DESCRIPTION STATUS PATTERN [ARGUMENT]...
refused() {
	check_status "$1" "$2" "^ndnxdp: [^"$'\n'"]*$3[^"$'\n'"]*\$" \
		in_ns a timeout 20 "$NDNXDP" run --state "$state" "${@:4}"
}

ns_add a b
veth_add a ab b ba
veth_add a spare b spare
in_ns a ip link add name bridge type bridge
printf '[nodes]\na: _\n[links]\na:\n' >"$TMP/bad.conf"
printf '[nodes]\na: _ prefix=/%%zz\n' >"$TMP/prefix.conf"
on_exit router a stop
before=$(world)

refused "an unknown flag" 2 'no option --cash' --cash 5 ab
refused "a bad number" 2 '--cache is "12k"' --cache 12k ab
refused "a bad scheme" 2 'unknown scheme' --scheme best ab
refused "a bad mode" 2 'auto, native or generic' --mode fast ab
refused "a scheme without its topology" 2 'needs --topology' --scheme betw ab
refused "a topology without a node" 2 'needs --node' --topology string:3 ab
refused "an interface twice" 2 'given twice' ab ab=b
refused "a missing file" 1 'none.conf' --topology "$TMP/none.conf" --node a ab
refused "a bad file" 1 'bad.conf:4' --topology "$TMP/bad.conf" --node a ab
refused "a bad prefix in it" 1 'node a.*%zz' --topology "$TMP/prefix.conf" --node a ab
refused "an unknown node" 1 'no node "z"' --topology string:3 --node z ab
refused "a node that is not adjacent" 1 'no neighbour of n0' --topology string:3 --node n0 ab=n2
refused "an unknown interface" 1 'no interface eth9' ab eth9
refused "an interface that is no Ethernet" 1 'lo is not an Ethernet' ab lo
refused "a socket in a missing folder" 1 'another --socket' --socket "$TMP/no/sock" ab
refused "a socket in place of a file" 1 'in the way' --socket "$TMP/bad.conf" ab
check_status "no privilege" 1 'run it as root' unprivileged run ab
check_status "a port that fails after another was attached" 1 'cannot attach to bridge' \
	router a run --mode native --socket "$TMP/sock" ab bridge
check_equal "none of which left anything" "$before" "$(world)"
check "not even a socket" test ! -e "$TMP/sock"
check_status "there is no router to list" 1 'no router in' router a route list

start a ab
router a route add /p ab
refused "a second agent" 1 'is running in' spare
check_status "a socket that is in use" 1 'another program listens' \
	in_ns b "$NDNXDP" run --state "$TMP/second" --socket "$state/ndn.sock"
check_status "stop without privilege" 1 'run it as root' unprivileged stop
stop a
before=$(world)
check_status "a router of another namespace" 1 'another network namespace' \
	in_ns b timeout 20 "$NDNXDP" run --state "$state"
check_status "a failed adoption" 1 'cannot attach to bridge' \
	router a run --cache 1000 --mode native ab=b spare bridge
check_status "a failed change of tables" 1 'cannot attach to bridge' \
	router a run --cache 5 --mode native ab spare bridge
check_equal "leave the router as it was" "$before" "$(world)"

router a stop
mkdir "$state"
echo "Dear diary" >"$state/journal"
refused "somebody else's file" 1 'not a journal of ours' ab
router a stop 2>/dev/null
check_equal "which stop leaves too" "Dear diary" "$(cat "$state/journal")"
