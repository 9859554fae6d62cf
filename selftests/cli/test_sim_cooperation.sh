#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NICE, CENC, their baselines and their workloads in the simulator, on small networks.
. "$(dirname "$0")/../lib.sh"
require jq
cd "$TMP"

sim() { "$NDNXDP" sim --json "$@"; }
holds() { check "$1" jq -en "[$(IFS=,; echo "${*:3}")] | debug | $2"; }

small=(--preset nice --topology "geo:30,0.3" --connected --items 2000 --cache 32 --requests 24000)
hits() { sim "${small[@]}" "$@" | jq 'select(.satisfaction == 1).hit_ratio'; }
nice=$(hits)
holds "nice beats LRU with the same routing, and that beats lce" \
	'.[0] > .[1] + 0.03 and .[1] > .[2] + 0.03' "$nice" "$(hits --scheme nice:lru)" "$(hits --scheme lce)"
holds "a minimum over one set costs little" '.[0] - .[1] | fabs < 0.01' "$nice" \
	"$(hits --scheme nice:whole-store)"
holds "so do digests, which are charged for" \
	'.[1].hit_ratio > .[0] - 0.03 and .[1].control_hops > 0 and .[1].control_bytes > 0' "$nice" \
	"$(sim "${small[@]}" --knowledge exchanged --exchange 0.2)"
holds "with slow links, detours lose no request" '.[0].satisfaction == 1' \
	"$(sim "${small[@]}" --knowledge exchanged --delay 20 --shift 4000)"

# The hub is the most central by every measure, and the user's nearest cache.
printf '%s\n' '[nodes]' 'user: users=1' 'hub: cache=10' 'side: cache=10' 'x: _' 'y: _' 'o: prefix=/o' \
	'[links]' user:hub hub:side hub:x x:y y:o >star.conf
star=(--topology star.conf --items 100 --zipf 1 --requests 20000)
share() { jq -n "def h(n): [range(n) | 1 / (. + 1)] | add; h($1) / h(100)"; }
for measure in degree closeness betweenness eigenvector; do
	holds "place:$measure puts the top ten at the hub, and the next ten aside" \
		'(.[0].hit_ratio - .[1] | fabs < 0.015) and (.[0].nodes[0].hits / 20000 - .[2] | fabs < 0.015)' \
		"$(sim "${star[@]}" --scheme "place:$measure" --nodes)" "$(share 20)" "$(share 10)"
done
holds "a pool acts as one LRU of all slots" '.[0] - .[1] | fabs < 1e-9' \
	"$(sim "${star[@]}" --scheme pooled --cache 8 | jq .hit_ratio)" \
	"$(sed 's/side: cache=10/side: _/' star.conf >one.conf && sim "${star[@]}" --topology one.conf --scheme lce --cache 16 | jq .hit_ratio)"

tree=(--preset cenc --topology "tree:2,4" --requests 48000 --rate 3200)
cenc=$(sim "${tree[@]}")
holds "cenc finds the planted communities" '.[0] | .communities == 4 and .community_match == 1' "$cenc"
holds "and spares the origin more than lce, prefetches included" \
	'.[0].prefetch_ratio > 0 and .[0].server_ratio < .[1].server_ratio - 0.02' "$cenc" \
	"$(sim "${tree[@]}" --scheme lce)"
holds "it works over FIFO, on a walk with viral items" '.[0] | .satisfaction == 1 and .hit_ratio > 0.1' \
	"$(sim "${tree[@]}" --scheme cenc:wl:fifo --workload walk --viral 0.1)"

# After a, the log has b three times as often as c.
for _ in {1..50}; do printf 'n0,%s\n' a b a b a b a c; done | sed '1i node,name' >log.csv
sim --topology string:2 --trace log.csv --workload walk --requests 8000 --write-trace walk.csv >/dev/null
holds "a walk over a log keeps its transitions" \
	'length == 3 and (.[1] / .[2] - 3 | fabs < 0.4) and add == 8000' \
	"$(tail -n +2 walk.csv | cut -d, -f3 | sort | uniq -c | sort -rn | awk '{ print $1 }' | paste -sd,)"

check_status "a bad parameter is explained" 2 'cenc takes lru or fifo, and wl' sim --scheme cenc:lru:fifo
check_status "so is a bad baseline" 2 'place:degree, ' sim --scheme place:middle
check_status "and roles that a file contradicts" 1 'leave out --roles' sim --topology star.conf --roles leaves
check_status "a router needs the key" 1 'needs --key-file' \
	"$NDNXDP" run --check --topology star.conf --node hub --scheme nice
