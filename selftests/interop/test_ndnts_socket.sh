#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NDNts on the router's socket, with 8000-byte segments, and as a UDP peer that nobody configured.
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/ndnts.sh"

ns_add ours remote
veth_add remote eth0 ours eth0 192.0.2.1/30 192.0.2.2/30
router_start ours --cache 1000 eth0
socket=$(router_socket ours)

route_of() { router ours route list --json /ndnts | jq -er '.[0] | select(.) | "\(.origin) \(.capture) \(.expires_ms > 0)"'; }

# publish: new content, under the same name.
publish() {
	head -c 800000 /dev/urandom >"$TMP/file"
	read -r digest _ < <(sha256sum "$TMP/file")
	spawn producer ours "${peer[@]}" serve "$socket" /ndnts "$TMP/file" 8000
	wait_until 30 route_of
}

publish
check_equal "NDNts registers a prefix, with its origin, flag and expiry" "client true true" "$(route_of)"
check_status "NDNts fetches 8000-byte segments over the socket" 0 "^$digest 100\$" \
	in_ns ours "${peer[@]}" get "$socket" /ndnts

stop producer KILL || true
check "the route goes with the producer" wait_until 10 not route_of
router ours cs erase /ndnts >/dev/null
publish
check_status "the restarted producer's content crosses a 1500-byte link over UDP" 0 "^$digest 100\$" \
	in_ns remote "${peer[@]}" get 192.0.2.2 /ndnts
check "get fetches from NDNts" router ours get /ndnts --output "$TMP/copy"
check "with the same bytes" cmp "$TMP/file" "$TMP/copy"

spawn remote remote "${peer[@]}" serve 192.0.2.2 /remote "$TMP/file" 8000
wait_for_log remote ready
router ours route add /remote udp4://192.0.2.1:6363
check_status "NDNts fetches from a UDP producer, whose Data comes as IP fragments" 0 "^$digest 100\$" \
	in_ns ours "${peer[@]}" get "$socket" /remote
