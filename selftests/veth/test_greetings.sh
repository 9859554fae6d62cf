#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A neighbour that falls silent behind a switch loses its routes, and gets them back.
. "$(dirname "$0")/common.sh"

state() { face a "$1" .state; }
greeted() { (($(counter a .idle_packets) > $1)); }

# Waits for as many greetings as two dead intervals hold.
intervals_pass() { wait_until 30 greeted "$(($(counter a .idle_packets) + 40))"; }

ns_add a b switch
in_ns switch ip link add name bridge up type bridge mcast_snooping 0
veth_add a main switch to-a
veth_add b main switch to-b
veth_add a spare b spare
veth_add a foreign switch nobody
in_ns switch ip link set dev to-a master bridge
in_ns switch ip link set dev to-b master bridge
start a main=b spare foreign=other
start b main=a spare
router a route add /p main
router a route add /p spare --cost 10
serve b /p
intervals_pass
check_equal "a neighbour that has never greeted counts as up" "up up" "$(state main) $(state foreign)"
check_equal "greetings are no Interests" "0 0" "$(face a main .out.interests) $(counter b .cs_misses)"

in_ns switch ip link set dev to-b nomaster
eventually "a silent neighbour is down" down state main
check "though the carrier is there" link_is_up a main
check "traffic takes the next hop that remains" reaches a /p
check_equal "it is counted" "1 1" "$(counter a '"\(.neighbours_silent) \(.neighbours_lost)"')"

in_ns switch ip link set dev to-b master bridge
eventually "it is up once it answers" "up" state main
eventually "at both ends" "up" face b main .state
check "traffic flows" reaches a /p
check_equal "by the cheaper route again" "3 3" \
	"$(face a main .out.interests) $(face a spare .out.interests)"

stop b KILL || true
intervals_pass
check_equal "a router without its agent still answers" "up 1" "$(state main) $(counter a .neighbours_lost)"
router b stop
eventually "one that is stopped does not" down state main
