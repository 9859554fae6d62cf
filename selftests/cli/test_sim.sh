#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "ndnxdp sim", "compare" and "absorb" as their users call them.
. "$(dirname "$0")/../lib.sh"
require jq iconv
cd "$TMP"

sim() { "$NDNXDP" sim "$@"; }

# query FILTER ARGUMENT...: a short run, unless the arguments say otherwise.
query() { sim --json --requests 20000 "${@:2}" | jq -c "$1"; }

# less DESCRIPTION A B
less() { check "$1" jq -en "$2 < $3"; }

check_status "the table explains its figures" 0 'hop_ratio +0\.[0-9]+ +hops to' sim --requests 1000
check_equal "a seed repeats its run" "$(query . --scheme random --seed 5)" \
	"$(query . --scheme random --seed 5)"
check_equal "several runs give the mean of their seeds, and an interval" \
	"[$(jq -n "($(query .total_hops --seed 5) + $(query .total_hops --seed 6)) / 2 | round"),true]" \
	"$(query '[.total_hops, .ci95.total_hops > 0]' --seed 5 --runs 2)"
check_equal "an option overrides a preset, even with 0" '[100000,0,1]' \
	"$(query '[.items, .cache_slots, .satisfaction]' --preset modularity --cache 0 --fail-nodes 0)"
less "a plateau lowers the hits" "$(query .hit_ratio --plateau 50)" "$(query .hit_ratio) - 0.1"
less "and so does shifting popularity" "$(query .hit_ratio --shift 500)" "$(query .hit_ratio) - 0.1"

printf '[nodes]\na: users=1\nb: _\nc: _\no: prefix=/o\n[links]\na:b\na:c\nb:o\nc:o\n' >square.conf
square=(--topology square.conf --scheme none)
check_equal "a router that loses a link takes its other next hop" 1 \
	"$(query .satisfaction "${square[@]}" --fail-link a,b)"
check_equal "a failure further away needs a rescue" '0 1' \
	"$(query .satisfaction "${square[@]}" --fail-link b,o) $(query .satisfaction "${square[@]}" \
		--fail-link b,o --rescue flood:2 --rate 0.01)"

printf 'a,b\n=x <i>&,"Zürich, ZH"\n=x <i>&,b\n' >odd.csv
hits='[.total_hops, [.nodes[].hits]]'
written=$(query "$hits" --topology odd.csv --nodes --write-trace trace.csv)
check_equal "a written trace gives the same run" "$written" \
	"$(query "$hits" --topology odd.csv --nodes --trace trace.csv)"
check "a node's name is no formula there" not grep -Eq ',"?=' trace.csv

# Stores of one packet, and an order in which only the second request hits.
replay() { query '[.nodes[].hits] | add' --topology square.conf --scheme lce --cache 1 --nodes --trace "$@"; }
printf 'a,/o/x\nA,/o/x\na,film\na,/o/x\n' >plain.csv
printf 'Requests;;;\r\nName;Size;Router;Time\r\n/o/x;1;a;3,5\r\nfilm;1;a;2\r\n\r\n# note\r\n/o/x;1;a;0\r\n/o/x;1;a;1\r\n' |
	iconv -t UTF-16 >excel.csv
printf '2026-01-31T%s\ta\t%s\n' 12:00:00Z /o/x 13:00:00.5+01:00 /o/x 12:00:02 /o/x 12:00:01 film >dates.tsv
printf 'a,/o/x\na,/o/x\na,caf\xe9\na,/o/x\n' >legacy.csv
for trace in plain.csv excel.csv dates.tsv "legacy.csv --encoding windows-1252"; do
	# shellcheck disable=SC2086 # The last has options.
	check_equal "$trace is read" 1 "$(replay $trace)"
done

# refused PATTERN ROWS
refused() {
	printf '%b' "$2" >bad.csv
	check_status "a trace is refused: $1" 1 "^ndnxdp: bad.csv$1" sim "${square[@]}" --trace bad.csv
}
refused ':2: no node is called "mars"' 'a,x\nmars,x\n'
refused ':1: the time is "noon"' 'noon,a,x\n'
refused ':2: the time is "#N/A"' '1,a,x\n#N/A,a,y\n'
refused ':2: the row has no name' '1,a,x\n2,a\n'
refused ':1: expected time,node,name' '1,a,x,y\n'
refused ' holds no requests' 'node,name\n'
check_status "a trace is not overwritten" 2 'also an input' \
	sim "${square[@]}" --trace plain.csv --write-trace ./plain.csv
check_status "a trace has its own demand" 2 'leave out --items' sim --trace plain.csv --zipf 1
check_status "an unknown preset lists the others" 2 'use less-for-more' sim --preset x
check_status "a bad scheme is misuse" 2 'unknown scheme' sim --scheme x
check_status "an unknown link is named" 1 'two adjacent nodes' sim --fail-link n1,n2
check_status "tables beyond the memory are refused" 1 'lower --cache' \
	sim --topology string:1000 --cache 16000000
check_status "a full disk is reported" 1 'cannot write' sim --requests 1000 --write-trace /dev/full

compare() { "$NDNXDP" compare --requests 4000 --runs 2 --cache 20 "$@"; }
compare tree:2,3 --json >compare.json
check "compare recommends the scheme with the fewest hops" jq -e \
	'.recommended == .schemes[0].scheme and .recommended != "lce" and (.schemes | map(.mean_hops) | . == sort)' compare.json
check_equal "its figures are those of sim" \
	"$(query .hop_ratio --topology tree:2,3 --requests 4000 --runs 2 --cache 20 --warmup 0.5 --rate 100)" \
	"$(jq '.schemes[] | select(.scheme == "betw") | .hop_ratio' compare.json)"
check "rescue answers more, and costs more" jq -e '[.resilience[] | select(.fail_nodes == 0.3)] |
	.[0].rescue == "none" and .[0].satisfaction < .[-1].satisfaction and .[0].interest_hops < .[-1].interest_hops' compare.json
cp odd.csv '<b>.csv'
check_status "the text recommends a scheme and a rescue" 0 'Recommended: --scheme.*Recommended: --rescue' \
	compare '<b>.csv' --html page.html
check_equal "the page has four charts and the network" 5 "$(grep -c '<svg' page.html)"
check "names stay text in it" grep -Fq '=x &lt;i&gt;&amp;' page.html
check "and it loads nothing" not grep -Eq '<[bi]>|<script|src=|href=|[^a-z]nan[^a-z]' page.html

check_status "absorb says when to publish again" 0 '3704\.864.*every 61\.7 minutes' \
	"$NDNXDP" absorb --rate 0.02 --leave 0.005 --holders 4
check_equal "a time beyond any number keeps its logarithm" '[1,null,868]' \
	"$("$NDNXDP" absorb --rate 10 --leave 0.005 --json | jq -c '[.probability, .mean_time_s, (.log10_mean_time_s | round)]')"
check_status "absorb needs its rates" 2 'needs both' "$NDNXDP" absorb --rate 1
