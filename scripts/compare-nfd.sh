#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Times ndnget with ndnxdp and with NFD in the same place, taking turns. Fails if ndnxdp's median
# is the slower one anywhere. Run it as root, with NFD and ndn-tools on PATH:
#
#   scripts/compare-nfd.sh [MEGABYTES [ROUNDS [PLACE]...]]        100, 3 and all by default
#
#   ether, udp:  ndnget - NFD - FORWARDER - NFD - ndnserve, on veth links of MTU 1500
#   udp-whole:   the same with "mtu 8800" on the UDP face, which is NFD's default
#   local:       ndnget - FORWARDER - ndnserve, on the Unix socket
. "$(dirname "$0")/../selftests/lib.sh"
. "$ROOT/selftests/interop/nfd.sh"
require_root
require jq nfd nfdc ndnget ndnserve

megabytes=${1:-100} rounds=${2:-3} places=("${@:3}")
((${#places[@]})) || places=(ether udp udp-whole local)
never=999999 # Stands for a transfer that failed.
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
	run_at "$1-near" nfdc face create udp4://192.0.2.2
	run_at "$1" nfdc face create udp4://192.0.2.5
	for prefix in /udp /udp-whole; do
		run_at "$1-near" nfdc route add $prefix udp4://192.0.2.2
		run_at "$1" nfdc route add $prefix udp4://192.0.2.5
	done
}

# transfer FORWARDER PLACE ROUND: adds the milliseconds to a file. No name is fetched twice.
transfer() {
	local consumer=$1-near producer=$1-far name=/$2/$3 start ms=$never mtu=auto
	[[ $2 != local ]] || consumer=$1 producer=$1
	[[ $2 != udp-whole ]] || mtu=8800
	run_at "$1" nfdc face create udp4://192.0.2.1 mtu $mtu >/dev/null
	ndnserve_start ndnserve "$producer" "$name" "$TMP/file"
	start=${EPOCHREALTIME/./}
	if run_at "$consumer" timeout 120 ndnget --quiet "$name" >"$TMP/copy"; then
		ms=$(((${EPOCHREALTIME/./} - start) / 1000))
		cmp "$TMP/file" "$TMP/copy"
	else
		note "ndnget failed with $1 in place $2"
	fi
	echo "$ms" >>"$TMP/$1-$2.ms"
	stop ndnserve || true
}

median() { sort -n "$TMP/$1.ms" | sed -n "$(((rounds + 1) / 2))p"; }

chain_start ndnxdp >/dev/null
chain_start nfd >/dev/null
for place in "${places[@]}"; do
	for ((round = 0; round < rounds; round++)); do
		transfer ndnxdp "$place" $round
		transfer nfd "$place" $round
	done
	ours=$(median "ndnxdp-$place") theirs=$(median "nfd-$place")
	check "$place: $megabytes MB in $ours ms with ndnxdp, $theirs ms with NFD" test "$ours" -le "$theirs" -a "$ours" -lt $never
done
