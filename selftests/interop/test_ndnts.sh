#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NDNts fetches 10 MB from NDNts over UDP, and betweenness picks the router that stores it:
#
#	first, second -- edge -- middle == origin -- producer		(== is IPv6)
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/ndnts.sh"

cat >"$TMP/line.conf" <<EOF
[nodes]
edge: _
middle: _
origin: prefix=/ndnts
[links]
edge:middle
middle:origin
EOF

ns_add first second edge middle origin producer
veth_add first up edge first 192.0.2.1/30 192.0.2.2/30
veth_add second up edge second 192.0.2.5/30 192.0.2.6/30
veth_add edge up middle down 192.0.2.9/30 192.0.2.10/30
veth_add middle up origin down 2001:db8::1/64 2001:db8::2/64
veth_add origin up producer down 192.0.2.13/30 192.0.2.14/30

plan=(--topology "$TMP/line.conf" --cache 65536)
router_start edge "${plan[@]}" --node edge first second up
router_start middle "${plan[@]}" --node middle down up
router_start origin "${plan[@]}" --node origin down up
router edge face add udp4://192.0.2.1:6363
router edge face add udp4://192.0.2.5:6363
router edge face add udp4://192.0.2.10:6363 --neighbour middle
router middle face add udp4://192.0.2.9:6363 --neighbour edge
router middle face add 'udp6://[2001:db8::2]:6363' --neighbour origin
router origin face add 'udp6://[2001:db8::1]:6363' --neighbour middle
router origin face add udp4://192.0.2.14:6363 --name producer
router origin route add /ndnts producer

counter() { router "$1" stats --json | jq ".$2"; }
at_all() { echo "$(counter edge "$1") $(counter middle "$1") $(counter origin "$1")"; }

head -c 10000000 /dev/urandom >"$TMP/file"
read -r digest _ < <(sha256sum "$TMP/file")
segments=8000
spawn producer producer "${peer[@]}" serve 192.0.2.13 /ndnts/file "$TMP/file"
wait_for_log producer ready

check_status "10 MB cross three routers with equal SHA-256" 0 "^$digest $segments\$" \
	in_ns first "${peer[@]}" get 192.0.2.2 /ndnts/file
check_match "the middle router has stored them" "^[0-9]+ $segments 0\$" "$(at_all cs_entries)"
# An Interest that NDNts repeats ends at the middle router, so the edge is the most central before it.
hits=$(counter middle cs_hits)
at_edge=$(counter edge cs_entries)
check "the edge has only those that were asked for twice" test "$at_edge" -le "$hits" -a "$at_edge" -lt $((segments / 4))

from_producer=$(counter origin data_forwarded)
check_status "a second consumer gets the same bytes" 0 "^$digest $segments\$" \
	in_ns second "${peer[@]}" get 192.0.2.6 /ndnts/file
check "the middle router answered for all the other segments" \
	test $(($(counter middle cs_hits) - hits)) -ge $((segments - at_edge))
check_equal "the origin router answered nothing" 0 "$(counter origin cs_hits)"
check_equal "nothing more came from the producer" "$from_producer" "$(counter origin data_forwarded)"

head -c 200000 "$TMP/file" >"$TMP/part"
read -r digest _ < <(sha256sum "$TMP/part")
spawn serve origin "$NDNXDP" serve --state "$(router_state origin)" /ndnts/ours "$TMP/part"
wait_for_log serve serving
check_status "NDNts fetches from serve" 0 "^$digest " in_ns first "${peer[@]}" get 192.0.2.2 /ndnts/ours
