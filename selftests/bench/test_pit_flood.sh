#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# One port floods the router with Interests that nobody answers, while a consumer on another fetches.
. "$(dirname "$0")/common.sh"
require tc ethtool tcpreplay

PIT=16384
INTERESTS=200000

ns_add load r
for port in c:down p:up f:flood; do veth_add load "${port%:*}" r "${port#*:}"; done
router_start r --cache 1000 --pit $PIT down up flood
router r route add /test up
router r route add /void up

load() { in_ns load "$NDNXDP" bench "$@"; }
stat() { router r stats --json | jq -r "$1"; }
stat_exceeds() { (($(stat "$1") > $2)); }

load pcap "$TMP/flood.pcap" --prefix /void --count $((4 * PIT))
spawn producer load "$NDNXDP" bench producer p --prefix /test --seconds 150
wait_for_log producer ready
spawn flood load tcpreplay -q -i f --pps 50000 --loop 100 --duration 120 "$TMP/flood.pcap"
check "the flood takes all that it may" wait_until 30 stat_exceeds .pit_entries $((PIT * 3 / 4))

refused=$(stat .drops.pit_share)
load consumer c --json --prefix /test --count $INTERESTS --seconds 60 --timeout 1 >"$TMP/consumer.json"
check "and is still being refused" wait_until 10 stat_exceeds .drops.pit_share "$refused"
check "the other face has at least 95% of its Interests answered" \
	jq -e '.sent > 1000 and .answered >= 0.95 * .sent' "$TMP/consumer.json"
note "$(jq -r '"\(.answered) of \(.sent)"' "$TMP/consumer.json") answered, with" \
	"$(stat .pit_entries) of $PIT entries held and $(stat .drops.pit_share) Interests refused"
