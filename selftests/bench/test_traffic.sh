#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The consumer, the producer and replayed captures, on interfaces that the user names.
. "$(dirname "$0")/common.sh"
require tc ethtool tcpdump tcpreplay

ns_add load r
veth_add load c r down
veth_add load p r up
address_add r down 10.0.0.1/24
in_ns r ip neighbour add 10.0.0.2 dev down lladdr "$(in_ns load ip -json link show c | jq -r '.[0].address')"
router_start r --cache 4096 down up
router r route add /test up
router r face add udp4://10.0.0.2

load() { in_ns load "$NDNXDP" bench "$@"; }
consume() { load consumer c --json --prefix /test --timeout 5 "$@" | jq -r '"\(.sent) \(.answered)"'; }
stat() { router r stats --json | jq -r "$1"; }
stat_is() { [[ $(stat "$1") == "$2" ]]; }

check_status "a consumer without answers says so" 1 'no Data came' load consumer c --count 1 --prefix /test
check_status "a port of a router is left alone" 1 'down already has an XDP program' \
	in_ns r "$NDNXDP" bench producer down
check_status "UDP needs all its addresses" 2 'to-mac' load consumer c --to-ip 10.0.0.1

spawn producer load "$NDNXDP" bench producer p --json --prefix /test --size 1200
wait_for_log producer ready
check_equal "a consumer gets a producer's Data" "500 500" "$(consume --names 500 --count 500)"
check_equal "and then the cache's, over UDP" "5000 5000" "$(consume --names 500 --zipf 0.8 --count 5000 \
	--from-ip 10.0.0.2 --to-ip 10.0.0.1 --to-mac "$(in_ns r ip -json link show down | jq -r '.[0].address')")"
check_status "round trips are timed" 0 'p99_us +[0-9]' \
	load consumer c --prefix /test --names 500 --count 100 --window 1 --latency
stop producer
check "the producer counted what the cache did not have" grep '"produced": 500' "$TMP/producer.log"
check_equal "both leave their interfaces as they were" "" \
	"$(in_ns load ip link | grep prog/xdp; in_ns load tc qdisc | grep clsact)"

router r cs erase /test >/dev/null
forwarded=$(stat .interests_forwarded) delivered=$(stat .data_forwarded) hits=$(stat .cs_hits)
load pcap "$TMP/interests.pcap" --prefix /test/replay --count 200 --rate 10000
load pcap "$TMP/data.pcap" --prefix /test/replay --count 200 --rate 10000 --data
in_ns load tcpreplay -q -i c "$TMP/interests.pcap" >/dev/null
in_ns load tcpreplay -q -i p "$TMP/data.pcap" >/dev/null
check "replayed Interests are forwarded" wait_until 5 stat_is .interests_forwarded $((forwarded + 200))
check "replayed Data satisfies them" wait_until 5 stat_is .data_forwarded $((delivered + 200))
in_ns load tcpreplay -q -i c "$TMP/interests.pcap" >/dev/null
check "a second replay hits" wait_until 5 stat_is .cs_hits $((hits + 200))

# An Interest with a PitToken, made by giving a captured one an LpPacket's headers.
load pcap "$TMP/plain.pcap" --count 1
{
	head -c 32 "$TMP/plain.pcap"
	printf '\x46\0\0\0\x46\0\0\0'
	tail -c 60 "$TMP/plain.pcap" | head -c 14
	printf '\x64\x36\x62\x04ABCD\x50\x2e'
	tail -c 46 "$TMP/plain.pcap"
} >"$TMP/token.pcap"
veth_add load t r t
in_ns r ethtool -K t gro on >/dev/null
spawn producer load "$NDNXDP" bench producer t --pit-token 4 --count 1
spawn capture r tcpdump -nA -c 1 -Q in -i t ether proto 0x8624
wait_for_log producer ready
wait_for_log capture listening
in_ns r tcpreplay -q -i t "$TMP/token.pcap" >/dev/null
check "a producer ends with its count" reap producer
check "and echoes a PitToken" wait_for_log capture 'b.ABCDP.*example'

load pcap "$TMP/udp.pcap" --data --size 8000 --count 2 --to-mac 02:00:00:00:00:02 \
	--from-ip fd00::1 --to-ip fd00::2
check_equal "large Data comes in fragments with good checksums" 12 \
	"$(tcpdump -nvvr - <"$TMP/udp.pcap" 2>/dev/null | grep -c 'udp sum ok')"
check_status "a full disk is reported" 1 'cannot write /dev/full' load pcap /dev/full
