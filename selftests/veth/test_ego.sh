#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Routers with no topology learn their ego betweenness from their neighbours.
. "$(dirname "$0")/common.sh"

centralities() { for node in hub a b c; do counter $node '.centrality + 0'; done | xargs; }

stored() { router "$1" cs list --json /p | jq "$2"; }
ego_start() { start "$1" --scheme ego --key-file "$TMP/$1.key" "${@:2}"; }

# The hub's neighbours are a, b and c, of which a and b are linked.
ns_add hub a b c
for node in hub a b c; do echo "a key that all four share" >"$TMP/$node.key"; done
for node in a b c; do veth_add hub $node $node hub; done
veth_add a b b a
ego_start hub a=a b=b c=c
ego_start a hub=hub b=b
ego_start b hub=hub a=a
ego_start c hub=hub
eventually "each has the value that the planner gives" \
	"$(printf 'hub a\nhub b\nhub c\na b\n' | "$NDNXDP" plan --json /dev/stdin |
		jq -r '.nodes | INDEX(.name) | [.hub, .a, .b, .c | .ego_betweenness + 0] | join(" ")')" \
	centralities

router a route add /p hub
router hub route add /p c
serve c /p/v=1
check "an object crosses" fetch a /p/v=1
check_equal "the hub alone stores it" "0 true 0" \
	"$(stored a length) $(stored hub 'length > 100') $(stored c length)"

in_ns a ip link set dev b down
eventually "a link that fails changes the values" "3 0 0 0" centralities
in_ns a ip link set dev b up
eventually "and so does its return" "2 0 0 0" centralities

stop b
in_ns a ip link set dev b down
eventually "a link that only one end claims does not count" "3 1" \
	counter hub '"\(.centrality + 0) \(.ego_links_unconfirmed)"'

in_ns a ip link set dev b up
echo "some other router's key" >"$TMP/b.key"
ego_start b
check "a neighbour with another key is named" wait_for_log hub 'b: its neighbour list is not valid'
check_equal "it learns nothing, and adds no link" "0 3" \
	"$(counter b .ego_neighbours) $(counter hub '.centrality + 0')"
cp "$TMP/hub.key" "$TMP/b.key"
router b reload
eventually "a reload takes the right key" "2 0 0 0" centralities
