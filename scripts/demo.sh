#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Starts a small lab, fetches a file at two consumers, and shows who stored it and who answered.
# Then the origin fails, and one consumer gets the file from the other.
set -euo pipefail
cd "$(dirname "$0")/.."

PATH=$(realpath -m "${BUILD:-build}"):$PATH
nodes=(origin gateway hub west east alice bob)

die() {
	echo "demo: $*" >&2
	exit 1
}

heading() {
	if [[ -t 1 ]]; then printf '\n\033[1m%s\033[0m\n' "$*"; else printf '\n%s\n' "$*"; fi
}

run() {
	echo "\$ $*"
	"$@"
}

clean_up() {
	[[ ! -d $work/lab ]] || ndnxdp lab down
	rm -rf "$work"
}

write_topology() {
	cat >demo.conf <<-EOF
		[nodes]
		origin: prefix=/demo
		gateway: _
		hub: _
		west: _
		east: _
		alice: _
		bob: _
		[links]
		origin:gateway
		gateway:hub
		hub:west
		hub:east
		west:alice
		east:bob
	EOF
}

# start_until WORD NODE ARGUMENT...: runs ndnxdp in the background, until it has printed the word.
start_until() {
	local deadline=$((SECONDS + 30)) log=$2.log

	echo "\$ ndnxdp lab exec $2 ndnxdp ${*:3} &"
	: >"$log"
	ndnxdp lab exec "$2" ndnxdp "${@:3}" 2>>"$log" &
	until grep -q "$1" "$log"; do
		kill -0 $! 2>/dev/null || die "$(cat "$log")"
		((SECONDS < deadline)) || die "\"$3\" did not get going"
		sleep 0.05
	done
	cat "$log"
}

fetch_at() {
	run ndnxdp lab exec "$1" ndnxdp get /demo/film --output "$1.copy"
	cmp film "$1.copy" || die "$1's copy differs from the original"
}

# Alice stays after her fetch, and answers for what she has.
fetch_and_keep() {
	start_until keeping alice get /demo/film --output alice.copy --keep
	cmp film alice.copy || die "alice's copy differs from the original"
}

everywhere() {
	local node

	echo "\$ ndnxdp $*    # at every router"
	for node in "${nodes[@]}"; do ndnxdp lab exec "$node" ndnxdp "$@" >/dev/null 2>&1; done
}

set_rescue() {
	echo "\$ echo 'rescue: $1' >routers.yaml"
	echo "rescue: $1" >routers.yaml
}

# Leaves "ndnxdp stats" of every router in stats.json.
stats_collect() {
	local node

	for node in "${nodes[@]}"; do
		ndnxdp lab exec "$node" ndnxdp stats --json | jq --arg node "$node" '. + {$node}'
	done | jq --slurp . >stats.json
}

show_routers() {
	stats_collect
	printf '\n  %-8s %12s %15s %15s %15s\n' ROUTER BETWEENNESS "DATA FORWARDED" "PACKETS STORED" \
		"CACHE ANSWERS"
	jq -r '.[] | [.node, .centrality, .data_forwarded, .cs_entries, .cs_hits] | @tsv' stats.json |
		awk '{ printf "  %-8s %12s %15s %15s %15s\n", $1, $2, $3, $4, $5 }'
}

# Names the routers at which a counter is not zero.
routers_with() {
	jq -r "map(select(.$1 > 0) | \"\(.node) (\(.$1) packets)\") | join(\", \") |
		if . == \"\" then \"nobody\" else . end" stats.json
}

((EUID == 0)) || die "a lab needs root; run \"sudo make demo\""
command -v ndnxdp >/dev/null || die "ndnxdp is not built; run \"sudo make demo\""
work=$(mktemp -d "${TMPDIR:-/tmp}/ndnxdp-demo.XXXXXX")
export NDNXDP_STATE=$work
trap clean_up EXIT
trap 'exit 130' INT TERM HUP
cd "$work"

heading "1. Seven routers start, each in its own network namespace"
cat <<'EOF'

                             +-- west -- alice
  origin -- gateway -- hub --+
                             +-- east -- bob

EOF
write_topology
set_rescue sit:2
run ndnxdp lab up demo.conf --config routers.yaml --sit-prefix /demo

heading "2. A producer publishes a file of 2 MB"
head -c 2000000 /dev/urandom >film
start_until serving origin serve /demo/film film
producer=$!

heading "3. Alice fetches it. Of the routers on the way, only the most central keeps a copy"
fetch_and_keep
show_routers
stored_by=$(routers_with cs_entries)

heading "4. Bob fetches it. That copy answers, and the most central router after it keeps another"
fetch_at bob
show_routers
answered_by=$(routers_with cs_hits)

heading "5. The origin dies, and every router loses its cache"
kill "$producer"
run ndnxdp lab fail origin
everywhere cs erase /

heading "6. Bob fetches it again. His Interests follow the trail that Alice's Data left, to her"
rm bob.copy
fetch_at bob
run ndnxdp lab exec hub ndnxdp sit list
stats_collect
rescued_by=$(routers_with trails_followed)

heading "7. Without rescue, as in ordinary NDN, the same fetch fails"
set_rescue none
everywhere reload
everywhere cs erase /
! run ndnxdp lab exec bob ndnxdp get /demo/film --output bob.copy || die "it should have failed"

heading "All three copies equal the original"
echo "  Alice's fetch was stored by:          $stored_by"
echo "  Bob's first fetch was answered by:    $answered_by"
echo "  His second was led to Alice by:       $rescued_by"
echo
run ndnxdp lab down
