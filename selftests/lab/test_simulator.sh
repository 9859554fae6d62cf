#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The same requests hit the same caches in a real lab and in the simulator.
. "$(dirname "$0")/../lib.sh"
require_root
require jq
. "$(dirname "$0")/common.sh"

# A binary tree of 15 routers, each an origin, with two more links so that paths tie.
{
	echo '[nodes]'
	for i in {1..15}; do echo "r$i: prefix=/r$i"; done
	echo '[links]'
	for i in {2..15}; do echo "r$((i / 2)):r$i"; done
	printf '%s\n' r5:r6 r9:r10
} >"$TMP/tree.conf"

# worst_gap KEY: the largest relative difference of a router's count between the two.
worst_gap() {
	jq -s --arg key "$1" '[map(.nodes | map(.[$key])) | transpose[]
		| (.[0] - .[1] | fabs) / ([.[0], 1] | max)] | max' "$TMP/sim.json" "$TMP/lab.json"
}

for scheme in betw frequency; do
	"$NDNXDP" sim --topology "$TMP/tree.conf" --scheme $scheme --hash-seed 7 --cache 40 --items 400 \
		--requests 6000 --write-trace "$TMP/requests.csv" --nodes --json >"$TMP/sim.json"
	check "a lab with $scheme starts" lab up "$TMP/tree.conf" --scheme $scheme --hash-seed 7 --cache 40
	lab replay "$TMP/requests.csv" --lifetime 4000 --json >"$TMP/lab.json"
	check_equal "every request is answered, and every router has hits" '[6000,0,15]' \
		"$(jq -c '[.requests, .lost, ([.nodes[] | select(.hits > 50)] | length)]' "$TMP/lab.json")"
	for key in hits origin_requests; do
		check "each router's $key agree within 1%" jq -en "$(worst_gap $key) | debug | . <= 0.01"
	done
	note "$scheme: $(jq .hits "$TMP/lab.json") hits; the worst router is off by $(worst_gap hits)"
	[[ $scheme == frequency ]] || lab down
done

printf 'r1,/r2/a\nr1,/elsewhere/b\n' >"$TMP/stray.csv"
check_status "a name without an origin is refused" 1 'stray.csv:2: "/elsewhere/b" has no origin' \
	lab replay "$TMP/stray.csv"
