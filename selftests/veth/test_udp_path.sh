#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A UDP face follows its next hop's MAC address, the routing table and the local address.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

neighbour_state() { in_ns a ip -json neigh show "$1" | jq -r '.[0].state[0]'; }
answers() { router a ping --count 1 --timeout 200 /p; }

ns_add a b
veth_add a ab b ba
start a ab
start b ba
router a face add udp://10.0.0.2 --name b
router a route add /p b
serve b /p
check_equal "without an IP route the face is down" down "$(face a b .state)"
address_add a ab 10.0.0.1/24
eventually "with an unresolved next hop it uses the agent" "up agent" face a b '"\(.state) \(.path)"'
address_add b ba 10.0.0.2/24
router b face add udp://10.0.0.1 --name a
eventually "once that is resolved, the kernel" "$FAST_PATH" face a b .path
check "it carries traffic" reaches a /p

in_ns b sysctl -qw net.ipv4.conf.ba.arp_notify=1
in_ns b ip link set dev ba address 02:00:00:00:00:99
check "traffic follows the neighbour's new MAC address" wait_until 15 answers
check_equal "still in the kernel" "$FAST_PATH" "$(face a b .path)"

in_ns a ip neigh replace 10.0.0.2 dev ab lladdr 02:00:00:00:00:99 nud stale
check "a stale next hop is put to use" wait_until 15 not prints STALE neighbour_state 10.0.0.2
in_ns a ip neigh replace 10.0.0.2 dev ab lladdr 02:00:00:00:00:99 nud permanent
in_ns a ip route add 10.0.0.2 dev ab mtu 1000
eventually "the route's MTU counts" 972 face a b .mtu
check_equal "a permanent next hop stays so" PERMANENT "$(neighbour_state 10.0.0.2)"

address_add b lo 10.9.9.9/32
router a face add udp://10.9.9.9 --name far
in_ns a ip route add 10.9.9.0/24 via 10.0.0.2
eventually "a gateway is a next hop too" "up $FAST_PATH" face a far '"\(.state) \(.path)"'

address_add a ab fe80::1/64
address_add b ba fe80::2/64
router a face add 'udp6://[fe80::2]' --name near
eventually "a link-local peer is on the only port" "udp6://[fe80::2%ab]:6363 $FAST_PATH" \
	face a near '"\(.uri) \(.path)"'
