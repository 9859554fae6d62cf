#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A port follows its interface: carrier, MTU, name, removal and return.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

both_up() { [[ $(face a "$1" .state) == up && $(face b ba .state) == up ]]; }

ns_add a b
veth_add a first b ba
veth_add a spare b spare
start a first spare
start b ba spare
router a route add /p first
router a route add /p spare --cost 10
router a face add "ether://[$(mac b ba)]%first" --name peer
serve b /p

in_ns b ip link set dev ba down
eventually "without carrier the port is down" down face a first .state
check_equal "and the face on it" down "$(face a peer .state)"
check "traffic takes the dearer route" reaches a /p
in_ns b ip link set dev ba up
wait_until 15 both_up first
router a face del peer
check "traffic flows when carrier is back" reaches a /p
check_equal "by the cheaper route again" "3 3" \
	"$(face a first .out.interests) $(face a spare .out.interests)"
router a face del spare

in_ns a ip link set dev first mtu 1400
eventually "the MTU is followed" 1400 face a first .mtu

in_ns a ip link set dev first down
in_ns a ip link set dev first name second up
eventually "a route follows its renamed port" "/p second 0 static" routes a
wait_until 15 both_up second
check "which forwards" reaches a /p

in_ns a tc qdisc del dev second clsact
check "a lost TC filter is put back" wait_for_log a 'attaching again'
check "and works" wait_until 15 reaches a /p

in_ns a ip link del second
eventually "a port whose interface has gone is down" "down null" face a second '"\(.state) \(.dev)"'
veth_add a second b ba
eventually "it attaches when the interface returns" "up $MODE $FAST_PATH" \
	face a second '"\(.state) \(.mode) \(.path)"'
wait_until 15 both_up second
check "with its route" reaches a /p
