#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Routes, cache sizes and placement come from a topology file.
. "$(dirname "$0")/common.sh"

cat >"$TMP/line.conf" <<'CONF'
[nodes]
a: _ cache=200 prefix=/home
b: _ cache=300
c: _ cache=400 prefix=/p
[links]
a:b delay=10ms
b:c delay=5ms
CONF

node_start() { router_start "$1" --mode "$MODE" --topology "$TMP/line.conf" --node "$@"; }

chain_add
node_start a ab=b
node_start b ba=A bc
node_start c cb
serve c /p/v=1
check_equal "scheme, centrality and cache size are the node's" "betw 1 300" \
	"$(counter b '"\(.scheme) \(.centrality + 0) \(.cs_capacity)"')"
check_equal "routes need a face to the neighbour" "/home ba 1 topology" "$(routes b)"
check "the log names the one that is missing" grep 'no face leads to c' "$TMP/b.log"
router b face add udp://10.0.2.3 --name c
router c face add udp://10.0.2.2 --neighbour b
check_equal "a face named after it brings them" "/p c 1 topology" "$(routes b | grep ^/p)"
check "an object crosses" fetch a /p/v=1
check_equal "only the most central router stored it" "0 true 0" \
	"$(counter a .cs_entries) $(counter b '.cs_entries > 100') $(counter c .cs_entries)"

check_status "a topology's route cannot be deleted" 1 'comes from the topology' router b route del /p
check_status "a neighbour must be adjacent" 1 'no neighbour of a.*use one of: b' \
	router a face add udp://10.0.1.2 --neighbour c
router b face del c
check_equal "routes go with the face" "/home ba 1 topology" "$(routes b)"
stop a
node_start a --weight delay
check_equal "a restart plans anew" "/p ab 15 topology" "$(routes a)"
