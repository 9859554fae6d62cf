#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "ndnxdp plan" as its users call it.
. "$(dirname "$0")/../lib.sh"
require jq iconv
cd "$ROOT"

plan() { "$NDNXDP" plan "$@"; }

# query FILTER ARGUMENT...
query() { plan --json "${@:2}" | jq -c "$1"; }

check_status "the table has a row for each node" 0 'n1 +3 +273\.00 +3\.00 +[0-9]' plan tree:2,4
check_equal "JSON has the fixed fields" '[30,0.645,["n0",225,1,0,null]]' "$(query \
	'[.links, .modularity, (.nodes[0] | [.name, .betweenness, .ego_betweenness, .community, .nice])]' \
	tree:2,4)"
for example in examples/*.{conf,csv}; do
	grep -Eq '^\[nodes]|^source,' "$example" || continue
	check "$example is planned" plan "$example"
done

check_equal "--holders gives NICE" '[1,1.5,0.5]' \
	"$(query '[.nodes[1, 5, 6].nice]' examples/nice.conf --holders 'v1, V5,v6')"
check_equal "--origin replaces the nodes with a prefix" '[0,3]' \
	"$(query '[.nodes[0, 2].nice]' examples/nice.conf --origin v2)"
printf '"Reno, NV",Reno\nReno,x\n' >"$TMP/commas.csv"
check_equal "a holder's name may hold a comma" '[1,1.5,1.5]' \
	"$(query '[.nodes[].nice]' "$TMP/commas.csv" --holders 'Reno, NV,x')"
check_status "an unknown holder is named" 1 'no node is called "v9"' \
	plan examples/nice.conf --holders v1,v9
check_status "an unknown method is misuse" 2 'use eigenvector, ' plan tree:2,4 --communities best
check_status "leiden takes no count" 2 'leave out ":3"' plan tree:2,4 --communities leiden:3

# A grid is full of ties, which are what line order could break.
for ((v = 0; v < 36; v++)); do
	((v % 6 == 5)) || echo "r$v r$((v + 1))"
	((v >= 30)) || echo "r$v r$((v + 6))"
done >"$TMP/grid.txt"
sort -r "$TMP/grid.txt" | awk '{ print $2, $1 }' >"$TMP/reordered.txt"
for method in eigenvector girvan-newman:5 spectral:3 leiden mcl; do
	check_equal "$method ignores the order of lines" \
		"$(query . "$TMP/grid.txt" --communities $method)" \
		"$(query . "$TMP/reordered.txt" --communities $method)"
done

sed 's/,/;/g; s/$/\r/' examples/backbone.csv | iconv -f UTF-8 -t UTF-16 >"$TMP/saved.csv"
check_equal "a spreadsheet's file gives the same plan" "$(query . examples/backbone.csv --weight delay)" \
	"$(query . "$TMP/saved.csv" --weight delay)"
iconv -f UTF-8 -t WINDOWS-1252 examples/backbone.csv >"$TMP/legacy.csv"
check_status "a code page is not guessed" 1 'legacy.csv:6: .*--encoding' plan "$TMP/legacy.csv"
check_equal "--encoding reads it, from a pipe too" "$(query . examples/backbone.csv)" \
	"$(query . <(cat "$TMP/legacy.csv") --encoding windows-1252)"

truncate -s 1G "$TMP/huge.txt"
check_status "a huge file is refused" 1 'limit of 32 MiB' plan "$TMP/huge.txt"
seq -f 'hub n%g' 20000 >"$TMP/star.txt"
check_status "too many nodes are refused" 1 'star.txt:[0-9]+: .*limit of 20000 nodes' plan "$TMP/star.txt"
check_equal "thousands of nodes are planned" '[3000,true]' \
	"$(query '[(.nodes | length), .modularity > 0.8]' ba:3000,1)"

printf 'a,<script>&\n' >"$TMP/markup.csv"
check "--svg draws the network" plan "$TMP/markup.csv" --svg "$TMP/out.svg"
check_match "names stay text in it" '>&lt;script&gt;&amp;</text>' "$(<"$TMP/out.svg")"
check_status "it never overwrites the topology" 2 'would overwrite' \
	plan "$TMP/markup.csv" --svg "$TMP/markup.csv"
check_status "a failed write is reported" 1 'cannot write' plan tree:2,4 --svg "$TMP/none/out.svg"

# public FILE EXPECTED FILTER [OPTION]...
public() {
	local file=../shared/topologies/$1
	if [[ -r $file ]]; then
		check_equal "$1 is read${4:+ with ${*:4}}" "$2" "$(query "$3" "$file" "${@:4}")"
	else
		skip "$1 is read" "needs $file"
	fi
}

size='[(.nodes | length), .links, .parts]'
public testbed.conf '[37,95,1]' "$size" --weight delay
public tiscali-latencies.intra '[161,328,1]' "$size" --weight delay
public Geant2012.graphml '[40,61,1]' "$size"
public DeutscheTelekom.graphml '[39,62,4]' "$size"
public 7018.r0.cch '[656,2078,26]' "$size"
public 7018.r0.cch '[145,6478,[6,10,11,11,11,13,14,17,19]]' \
	'[.links, (.modularity * 1e4 | round), (.nodes | group_by(.community) | map(length) | sort)]' \
	--merge-locations --largest
