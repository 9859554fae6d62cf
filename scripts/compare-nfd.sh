#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Times ndnget with ndnxdp and with NFD in the same place, taking turns. Fails if ndnxdp's median
# is the slower one anywhere. Run it as root, with NFD and ndn-tools on PATH:
#
#   scripts/compare-nfd.sh [MEGABYTES [ROUNDS]]        100 and 3 by default
#
#   ether, udp:  ndnget - NFD - FORWARDER - NFD - ndnserve, on veth links of MTU 1500
#   local:       ndnget - FORWARDER - ndnserve, on the Unix socket
. "$(dirname "$0")/../selftests/lib.sh"
. "$ROOT/selftests/interop/nfd.sh"
require_root
require jq nfd nfdc ndnget ndnserve

megabytes=${1:-100} rounds=${2:-3}
head -c "${megabytes}000000" /dev/urandom >"$TMP/file"

# chain_start FORWARDER: its namespace has that name. Only it caches.
chain_start() {
	ns_add "$1" "$1-near" "$1-far"
	veth_add "$1-near" eth0 "$1" near 192.0.2.1/30 192.0.2.2/30
	veth_add "$1-far" eth0 "$1" far 192.0.2.5/30 192.0.2.6/30
	if [[ $1 == nfd ]]; then nfd_start nfd; else router_start ndnxdp near far; fi
	for end in near far; do
		nfd_start "$1-$end"
		run_at "$1-$end" nfdc cs config admit off
	done
	run_at "$1-near" nfdc face create "ether://[$(mac_of "$1" near)]" local dev://eth0
	run_at "$1" nfdc face create "ether://[$(mac_of "$1-near" eth0)]" local dev://near
	run_at "$1" nfdc face create "ether://[$(mac_of "$1-far" eth0)]" local dev://far
	run_at "$1-near" nfdc route add /ether "ether://[$(mac_of "$1" near)]"
	run_at "$1" nfdc route add /ether "ether://[$(mac_of "$1-far" eth0)]"
	run_at "$1-near" nfdc route add /udp udp4://192.0.2.2
	run_at "$1" nfdc route add /udp udp4://192.0.2.5
}

# transfer FORWARDER PLACE ROUND: adds the milliseconds to a file. No name is fetched twice.
transfer() {
	local consumer=$1-near producer=$1-far name=/$2/$3 start
	[[ $2 != local ]] || consumer=$1 producer=$1
	ndnserve_start ndnserve "$producer" "$name" "$TMP/file"
	start=${EPOCHREALTIME/./}
	run_at "$consumer" timeout 300 ndnget --quiet "$name" >"$TMP/copy"
	echo $(((${EPOCHREALTIME/./} - start) / 1000)) >>"$TMP/$1-$2.ms"
	cmp "$TMP/file" "$TMP/copy"
	stop ndnserve || true
}

median() { sort -n "$TMP/$1.ms" | sed -n "$(((rounds + 1) / 2))p"; }

chain_start ndnxdp >/dev/null
chain_start nfd >/dev/null
for place in ether udp local; do
	for ((round = 0; round < rounds; round++)); do
		transfer ndnxdp $place $round
		transfer nfd $place $round
	done
	ours=$(median ndnxdp-$place) theirs=$(median nfd-$place)
	check "$place: $megabytes MB in $ours ms with ndnxdp, $theirs ms with NFD" test "$ours" -le "$theirs"
done
