#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The simulator against the papers' figures, an independent simulation of them, and theory.
. "$(dirname "$0")/../lib.sh"
require jq

sim() { "$NDNXDP" sim --json "$@"; }

# near DESCRIPTION VALUE EXPECTED TOLERANCE: each is an expression for jq.
near() { check "$1" jq -en "($2) | debug | . - ($3) | fabs <= ($4)"; }

declare -A tree
for scheme in lce betw random frequency; do tree[$scheme]=$(sim --scheme $scheme); done
for row in lce:2684325 betw:2331061 random:2386569; do
	near "${row%:*} takes the published hops on the tree" "${tree[${row%:*}]}.total_hops" \
		"${row#*:}" "0.03 * ${row#*:}"
done
check "frequency beats betw there" jq -en "${tree[betw]} as \$b | ${tree[frequency]} |
	\$b.hop_ratio - .hop_ratio >= 0.012 and \$b.server_ratio - .server_ratio >= 0.015"

near "25% failures leave the reference's share of requests to a flood" \
	"$(sim --preset modularity --scheme lce --runs 2).satisfaction" 0.735 0.04

# With no caches and r = phi, an item's holders at the cut are Poisson with mean 1.
expected=$(for s in {1..12}; do "$NDNXDP" absorb --rate 0.005 --leave 0.005 --holders "$s" --json; done |
	jq -s 'reduce (to_entries[]) as $e ({p: (-1 | exp), t: 0};
		.p /= $e.key + 1 | .t += .p * $e.value.mean_time_s) | .t / (1 - (-1 | exp))')
users=$(sim --preset sit --topology tree:2,2 --rescue flood:inf --cache 0 --items 5000 --zipf 0 \
	--rate 25 --requests 200000 --warmup 0.25)
near "users hold the predicted share of items" "$users.stranded_items / 5000" '1 - (-1 | exp)' 0.02
near "and lose them after the predicted time" "$users.absorption_time_s" "$expected" "0.05 * $expected"
note "absorption after $(jq '.absorption_time_s | round' <<<"$users") s; the formula gives ${expected%.*} s"

short=(--preset sit --topology "ba:40,2" --items 2000 --cache 20 --rate 20 --requests 30000)
check "a trail answers more than a flood, and a flood more than routes" jq -en "
	[$(sim "${short[@]}" --rescue none), $(sim "${short[@]}" --rescue flood:1),
	 $(sim "${short[@]}" --rescue sit:1)] | map(.satisfaction) | debug |
	.[0] + 0.03 < .[1] and .[1] + 0.03 < .[2]"
