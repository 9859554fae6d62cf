#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "ip link set" makes and removes the ports of a running router.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

if [[ $MODE == native ]]; then xdp=xdpdrv; else xdp=xdpgeneric; fi

check_port() {
	eventually "$1: the interface becomes a port" "up $MODE" face a ab '"\(.state) \(.mode)"'
	check_equal "$1: it runs the router's program" "$(xdp_id a own)" "$(xdp_id a ab)"
	eventually "$1: the peer notices" "$FAST_PATH" face b ba .path
	router a route add /p ab
	check "$1: it forwards" reaches a /p
	in_ns a ip link set dev ab "$xdp" off
	eventually "$1: xdp off removes the port" "" face a ab .id
	check_equal "$1: and its route" "" "$(routes a)"
	check_equal "$1: and all else" "$before" "$(footprint a)"
}

ns_add a b
veth_add a ab b ba
veth_add a own b other
start a own
start b ba
serve b /p
before=$(footprint a)

in_ns a ip link set dev ab "$xdp" pinned "$(router_state a)/bpf/ndnxdp_xdp"
check_port pinned
in_ns a ip link set dev ab "$xdp" obj "$BUILD/ndnxdp.bpf.o" sec xdp
check_port obj

stop a
in_ns a ip link set dev ab "$xdp" pinned "$(router_state a)/bpf/ndnxdp_xdp"
in_ns a ip link set dev own "$xdp" off
start a
check_equal "the next agent takes in what was done without one" ab \
	"$(router a face list --json | jq -r '.[].name')"
