#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Programs, filters and qdiscs of other owners are left alone.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"
require clang

if [[ $MODE == native ]]; then xdp=xdpdrv; else xdp=xdpgeneric; fi
second() { in_ns a "$NDNXDP" --state "$TMP/second" "$@"; }

clang -target bpf -O2 -x c -c -o "$TMP/foreign.o" - <<'C'
__attribute__((section("xdp"))) int stranger(void *frame) { return 2; }
__attribute__((section("tc"))) int bystander(void *skb) { return -1; }
C
ns_add a b
veth_add a taken b b1
veth_add a ab b ba
in_ns a ip link set dev taken "$xdp" obj "$TMP/foreign.o" sec xdp
in_ns a tc qdisc add dev ab clsact
in_ns a tc filter add dev ab ingress pref 1 bpf direct-action obj "$TMP/foreign.o" sec tc
in_ns a ip maddress add 01:00:5e:00:17:aa dev ab
before=$(footprint a)

check_status "run refuses an interface with another program" 1 \
	'"stranger".*ip link set dev taken xdp(generic)? off' router a run ab taken
check_equal "and changes nothing" "$before" "$(footprint a)"

start a ab
start b ba
serve b /p
router a route add /p ab
check "a port works behind another's TC filter" reaches a /p
check_status "face add refuses too" 1 stranger router a face add dev://taken
on_exit second stop
check_status "a second router does not take the port" 1 'another ndnxdp router' second run ab
router_stop a
check_equal "stop leaves what others had there" "$before" "$(footprint a)"

start a ab
in_ns a ip -force link set dev ab "$xdp" obj "$TMP/foreign.o" sec xdp
eventually "a port that is given another program ends" "" face a ab .id
check_equal "and that program stays" stranger "$(link a ab .xdp.prog.name)"
