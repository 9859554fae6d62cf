#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Starts a small lab, fetches a file at two consumers, and shows who stored it and who answered.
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

start_producer() {
	local deadline=$((SECONDS + 30))

	echo '$ ndnxdp lab exec origin ndnxdp serve /demo/film film &'
	: >serve.log
	ndnxdp lab exec origin ndnxdp serve /demo/film film 2>>serve.log &
	until grep serving serve.log; do
		kill -0 $! 2>/dev/null || die "$(cat serve.log)"
		((SECONDS < deadline)) || die "the producer did not start"
		sleep 0.05
	done
}

fetch_at() {
	run ndnxdp lab exec "$1" ndnxdp get /demo/film --output "$1.copy"
	cmp film "$1.copy" || die "$1's copy differs from the original"
}

# Prints "ndnxdp stats" of every router as one table, which it leaves in stats.json.
show_routers() {
	local node

	for node in "${nodes[@]}"; do
		ndnxdp lab exec "$node" ndnxdp stats --json | jq --arg node "$node" '. + {$node}'
	done | jq --slurp . >stats.json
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
run ndnxdp lab up demo.conf

heading "2. A producer publishes a file of 2 MB"
head -c 2000000 /dev/urandom >film
start_producer

heading "3. Alice fetches it. Of the routers on the way, only the most central keeps a copy"
fetch_at alice
show_routers
stored_by=$(routers_with cs_entries)

heading "4. Bob fetches it. That copy answers, and the most central router after it keeps another"
fetch_at bob
show_routers

heading "Both copies equal the original"
echo "  Alice's fetch was stored by:  $stored_by"
echo "  Bob's fetch was answered by:  $(routers_with cs_hits)"
echo
run ndnxdp lab down
