#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "stop" removes all that is the router's, and nothing else.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"
require bpftool

state=$(router_state a)

check_gone() {
	check_equal "$1: the interfaces are as they were" "$before" "$(footprint a)"
	check "$1: the program is unloaded" wait_until 15 not bpftool prog show id "$program"
}

ns_add a b
veth_add a ab b ba
veth_add a spare b spare
in_ns a ethtool -K ab txvlan off >/dev/null
before=$(footprint a)

start a --socket "$TMP/elsewhere.sock" ab
program=$(xdp_id a ab)
check "the state folder leads to the socket" test -S "$state/ndn.sock" -a -L "$state/ndn.sock"
check "stop ends the agent, which succeeds" router_stop a
check_gone "with an agent"
check "the folder and the socket are gone" test ! -e "$state" -a ! -e "$TMP/elsewhere.sock"
check "stopping again is no error" router a stop

mkdir "$state"
echo mine >"$state/notes"
start a --socket "$TMP/elsewhere.sock" ab
program=$(xdp_id a ab)
stop a KILL || true
in_ns a ip link set dev spare xdp pinned "$state/bpf/ndnxdp_xdp"
check "stop works without an agent, from another namespace" in_ns b "$NDNXDP" stop --state "$state"
check_gone "without an agent"
check_equal "other files stay" notes "$(ls -A "$state")"
check "the socket is gone" test ! -e "$TMP/elsewhere.sock"

start a ab
stop a
ip netns del "$(ns_name a)"
check "stop works when the namespace is gone" in_ns b "$NDNXDP" stop --state "$state"
check_equal "and clears the folder" notes "$(ls -A "$state")"
