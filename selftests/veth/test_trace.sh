#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# trace shows each packet's name, faces, decision and reason, and writes what Wireshark reads.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"
require tcpdump

trace_start() {
	spawn trace b "$NDNXDP" trace --state "$(router_state b)" "$@"
	wait_for_log trace tracing
}

# seen FILTER: a line for each object that was traced.
seen() { grep '^{' "$TMP/trace.log" | jq -r "$1"; }
frames() { tcpdump -nr "$TMP/trace.pcap" "$@" 2>/dev/null | grep -c '^[0-9]'; }

chain_add
start a --scheme none ab
start b ba bc
start c --scheme none cb
router a face add udp://10.0.1.2 --name b
router b face add udp://10.0.1.1 --name a
router a route add / ab
router a route add /p b
router b route add /p bc
echo hello >"$TMP/object"
serve c /p/v=1

trace_start --json --prefix /p --count 3 --pcap "$TMP/trace.pcap"
check_status "a second trace is refused" 1 'traced already' router b trace --pcap "$TMP/trace.pcap"
reaches a /other 1 >/dev/null || true
fetch a /p/v=1
fetch a /p/v=1
check "--count ends it" reap trace
check_equal "a miss, its Data and a hit, and nothing outside the prefix" \
	"interest /p/v=1/seg=0 a bc forward interests_forwarded
data /p/v=1/seg=0 bc a forward data_forwarded
interest /p/v=1/seg=0 a a answer cs_hits" \
	"$(seen '"\(.type) \(.name) \(.in) \(.out | join(",")) \(.decision) \(.reason)"')"
check_equal "it names the path" "$FAST_PATH" "$(seen .path | sort -u)"
check_equal "its times are the clock's" true "$(seen '.time_s - now | fabs < 600' | sort -u)"
check_equal "the capture has them arriving and leaving" "4 2" \
	"$(frames udp port 6363) $(frames ether proto 0x8624)"
if [[ $MODE == native ]] && command -v tshark >/dev/null; then
	check_equal "Wireshark finds the content in both Data, with good checksums" "1 1" "$(
		tshark -nr "$TMP/trace.pcap" -o udp.check_checksum:TRUE -Y 'udp contains "hello"' \
			-T fields -e udp.checksum.status 2>/dev/null | xargs
	)"
fi

trace_start --face ba
reaches b /p 1 >/dev/null
reaches a '/%1B%5B2J' 1 >/dev/null || true
wait_for_log trace no_route
check "a signal ends it" stop trace
check_match "a drop has its reason, a name stays text, and other faces are left out" \
	'^[0-9:.]{15} (xdp|tc ) interest /%1B%5B2J/ping/[^ ]+ ba( > ba)? drop \(no_route\)$' \
	"$(grep -v ^ndnxdp: "$TMP/trace.log")"

check_status "an unknown face is explained" 1 'face list' router b trace --face nowhere
check_status "so is a full disk" 1 'cannot write /dev/full' router b trace --pcap /dev/full
trace_start
router_stop b
check_status "it ends when the router does" 1 '' reap trace
