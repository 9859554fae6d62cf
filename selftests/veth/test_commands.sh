#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The face, route and strategy commands.
. "$(dirname "$0")/common.sh"

configure() {
	router a face add dev://two --neighbour far
	router a face add udp://10.0.0.2 --name "New York"
	router a route add /p one
	router a route add ndn:/p dev://two --cost 5
	router a route add '/q/a b' "New York"
	router a strategy set /p/ping multicast
}

listings() { routes a && router a face list --json | jq -c 'map(select(.local | not) | [.id, .name])'; }
journal() { cat "$(router_state a)/journal"; }

ns_add a b
veth_add a one b one 10.0.0.1/24 10.0.0.2/24
veth_add a two b two
start a --fib 4 one
start b one two
serve b /p
configure
saved=$(journal)
configure
check_equal "repeating commands changes nothing" "$saved" "$(journal)"
check_equal "routes are listed in order" \
	$'/p one 0 static\n/p two 5 static\n/q/a%20b New York 0 static' "$(routes a)"
check_status "as a table too" 0 '/p +two +5 +static' router a route list /p
check_status "and faces" 0 '257 +two +up +native .* far .*dev://two' router a face list
check_equal "a declared link is point-to-point" false "$(face a two .multi_access)"

reaches a /p >/dev/null
check_equal "multicast uses every next hop" "3 3" \
	"$(face a one .out.interests) $(face a two .out.interests)"
router a strategy unset /p/ping
reaches a /p >/dev/null
check_equal "best-route the cheapest" "6 3" "$(face a one .out.interests) $(face a two .out.interests)"

router a route add /r one
router a route add /s one
saved=$(listings)
check_status "a full FIB" 1 'FIB is full.*--fib' router a route add /t one
check_status "an unknown face" 1 'no face "three"' router a route add /p three
check_status "an unknown route" 1 'no route for /t' router a route del /t
check_status "an empty face" 2 'FACE is empty' router a route del /p ''
check_status "a bad prefix" 2 '%zz' router a route add /%zz one
check_status "a bad cost" 2 'cost is "-1"' router a route add /p one --cost -1
check_status "a bad strategy" 2 'best-route or multicast' router a strategy set /p flood
check_status "a bad URI" 2 'must begin with' router a face add ws://10.0.0.2
check_status "a name in use" 1 'belongs to dev://one' router a face add udp://10.0.0.3 --name one
check_status "which port?" 1 '--dev IFACE' router a face add 'ether://[2:0:0:0:0:1]'
check_status "no such port" 1 'lo is not a port' router a face add 'ether://[2:0:0:0:0:1]%lo'
check_status "no such interface" 1 'no interface three' router a face add dev://three
check_equal "none of which changed anything" "$saved" "$(listings)"

router a route del /p 257
router a face del udp://10.0.0.2
router a route del /r
check_equal "routes go by face id, with their face, or by prefix" \
	$'/p one 0 static\n/s one 0 static' "$(routes a)"
