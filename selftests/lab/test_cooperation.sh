#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NICE and CENC between twelve real agents: less origin load than lce, and nothing lost to failures.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
. "$(dirname "$0")/common.sh"

# Two regions, each of three edges and a cache, and a spare way out that has none.
edges=(a1 a2 a3 b1 b2 b3)
stores=(a b "${edges[@]}")
{
	printf '%s\n' '[nodes]' 'origin: prefix=/o' 'wan1: _' 'wan2: _' 'spare: _' 'a: cache=48' 'b: cache=48'
	printf '%s: cache=32 users=1\n' "${edges[@]}"
	printf '%s\n' '[links]' origin:wan1 wan1:wan2 wan2:a wan2:b wan2:spare a:b
	for edge in "${edges[@]}"; do echo "$edge:${edge:0:1}"; done
	printf '%s:spare\n' a1 a2 a3
} >"$TMP/net.conf"
"$NDNXDP" sim --topology "$TMP/net.conf" --scheme lce --workload communities --groups 2 --spread 3 \
	--items 1000 --zipf 0.9 --requests 6000 --write-trace "$TMP/all.csv" >/dev/null
head -n 1501 "$TMP/all.csv" >"$TMP/some.csv"

# scheme_use SCHEME: on empty stores.
scheme_use() {
	echo "scheme: $1" >"$TMP/routers.yaml"
	for node in origin wan1 wan2 spare "${stores[@]}"; do at "$node" reload >/dev/null; done
	for node in "${stores[@]}"; do at "$node" cs erase / >/dev/null; done
}

replay() { lab replay "$TMP/$1.csv" --rate 2000 --json "${@:2}"; }
reaches() { (($(counter "$1" "$2") >= $3)); }
total() { for node in "${@:2}"; do counter "$node" "$1"; done | jq -s add; }

# load_falls SCHEME
load_falls() {
	local result
	result=$(replay all --lifetime 4000)
	check "$1 answers all at the first try, and spares the origin a twentieth of lce's load" \
		jq -en "$result | {lost, retransmissions, origin_requests} | debug |
			.lost + .retransmissions == 0 and .origin_requests < 0.95 * $lce"
	note "origin load of 6000 requests: $(jq .origin_requests <<<"$result") with $1, $lce with lce"
}

# survives_holder SCHEME: node a is cut off in the middle of a replay.
survives_holder() {
	local hits expired
	hits=$(counter a cs_hits) expired=$(counter a1 coop_peers_expired)
	spawn replay - "$NDNXDP" --state "$LAB" lab replay "$TMP/some.csv" --rate 1000 --lifetime 500 \
		--retries 8 --json
	wait_until 20 reaches a cs_hits $((hits + 10))
	lab fail a
	check "the holder fails while requests flow" is_running replay
	reap replay 60
	check_equal "and $1 loses none" '[1500,0]' "$(jq -c '[.requests, .lost]' "$TMP/replay.log")"
	check "its peers forget it" wait_until 20 reaches a1 coop_peers_expired $((expired + 1))
	lab heal a
}

echo 'scheme: nice' >"$TMP/routers.yaml"
check "a lab with nice starts" lab up "$TMP/net.conf" --config "$TMP/routers.yaml" --exchange 0.2
scheme_use lce
lce=$(replay all --lifetime 4000 | jq .origin_requests)

scheme_use nice
check "an edge hears the seven other caches" wait_until 20 reaches a1 coop_peers 7
load_falls nice
check "by steering" reaches a1 interests_steered 100
for node in a2 a3 a; do at "$node" cs erase / >/dev/null; done
turned=$(total interests_turned_direct a2 a3 a)
check_equal "stale knowledge loses nothing, and needs no second try" '[0,0]' \
	"$(replay some --lifetime 4000 | jq -c '[.lost, .retransmissions]')"
check "it costs detours" test "$(total interests_turned_direct a2 a3 a)" -gt "$turned"
check_equal "and no loops" 0 "$(total drops.duplicate_nonce wan2 "${stores[@]}")"
survives_holder nice

scheme_use cenc
load_falls cenc
check_equal "the edges have found their communities" 18 "$(total coop_community_size "${edges[@]}")"
check "whose caches pin and prefetch" reaches b coop_prefetches 1
survives_holder cenc
check_equal "no digest was refused" 0 \
	"$(for key in forged malformed foreign; do total "digests_$key" a1 b1 b; done | jq -s add)"
