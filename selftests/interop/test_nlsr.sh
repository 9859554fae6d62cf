#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NLSR on three of our routers in a triangle, with the ego scheme and no topology file. It may use
# one face for a prefix, so traffic survives the loss of a link only if NLSR reroutes it.
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/nfd.sh"
require_root
require jq nlsr nlsrc nfdc ndnget ndnserve ndnping ndnpingserver ndnpeek ndnpoke

# nlsr_configure NODE [NEIGHBOUR ADDRESS]...: the timers are the shortest that NLSR takes.
nlsr_configure() {
	local node=$1
	cat <<-EOF
		general
		{
		  network /ndn
		  site /test
		  router /%C1.Router/$node
		  state-dir $TMP/$node.nlsr
		}
		neighbors
		{
		  hello-retries 2
		  hello-timeout 1
		  hello-interval 30
		  adj-lsa-build-interval 5
	EOF
	while (($# > 1)); do
		printf 'neighbor\n{\nname /ndn/test/%%C1.Router/%s\nface-uri udp4://%s:6363\nlink-cost 10\n}\n' "$2" "$3"
		shift 2
	done
	cat <<-EOF
		}
		fib
		{
		  max-faces-per-prefix 1
		  routing-calc-interval 1
		}
		advertising
		{
		  /site/$node 0
		}
		security
		{
		  validator { trust-anchor { type any } }
		  prefix-update-validator { trust-anchor { type any } }
		}
	EOF
}

# node_start NODE NEIGHBOUR ADDRESS NEIGHBOUR ADDRESS
node_start() {
	mkdir "$TMP/$1.nlsr"
	nlsr_configure "$@" >"$TMP/$1.conf"
	router_start "$1" --scheme ego --key-file "$TMP/key" --cache 1000 "to-$2" "to-$4"
	router "$1" face add "udp4://$3" --name "$2" --neighbour "$2"
}

next_hop() { router "$1" route list --json "/site/$2" | jq -r '[.[] | select(.origin == "nlsr") | .face] | join(" ")'; }
routes_by() { [[ $(next_hop "$1" "$2") == "$3" ]]; }
converged() {
	routes_by a b b && routes_by a c c && routes_by b a a && routes_by b c c && routes_by c a a && routes_by c b b
}

ns_add a b c
veth_add a to-b b to-a 10.0.1.1/24 10.0.1.2/24
veth_add b to-c c to-b 10.0.2.2/24 10.0.2.3/24
veth_add a to-c c to-a 10.0.3.1/24 10.0.3.3/24
(umask 077 && head -c 32 /dev/urandom | base64 >"$TMP/key")
node_start a b 10.0.1.2 c 10.0.3.3
node_start b c 10.0.2.3 a 10.0.1.1
node_start c a 10.0.3.1 b 10.0.2.2

# Each NLSR finds one face in the dataset, and hears of the other by an event.
for node in a b c; do spawn_at "nlsr-$node" $node nlsr -f "$TMP/$node.conf"; done
wait_until 30 has_route a /ndn/test/%C1.Router/b
wait_until 30 has_route b /ndn/test/%C1.Router/c
wait_until 30 has_route c /ndn/test/%C1.Router/a
router a face add udp4://10.0.3.3 --name c --neighbour c
router b face add udp4://10.0.1.1 --name a --neighbour a
router c face add udp4://10.0.2.2 --name b --neighbour b

start=$SECONDS
check "the three converge" wait_until 120 converged
note "NLSR converged in $((SECONDS - start)) s"
check_status "nlsrc shows the routing table" 0 'Router/c' run_at a nlsrc routing
check_tools "by the direct link" a c /site/c/first

in_ns a ip link set to-c down
start=$SECONDS
check "a reroutes by b when the link fails" wait_until 120 routes_by a c b
note "NLSR rerouted in $((SECONDS - start)) s"
check_tools "by b" a c /site/c/second
stored_at_b() { router b cs list --json /site/c/second/file | jq length; }
check "b, now between the other two, has stored the file" test "$(stored_at_b)" -ge 100
