#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# "route load": all of a file or nothing.
. "$(dirname "$0")/../veth/common.sh"

ns_add a
start a --fib 3000
router a face add udp4://192.0.2.1 --name one
router a face add udp4://192.0.2.2

load() { printf '%b' "$1" | router a route load -; }
static_routes() { routes a | grep ' static$' || true; }
count() { static_routes | wc -l; }

check_status "a file is loaded" 0 'loaded 4 routes' \
	load '\xef\xbb\xbf# routes\r\n/b one 7 # why\r\n\r\n/a;b,c\t257\n/b udp4://192.0.2.2:6363\n/b one 9'
check_equal "faces go by name, id or URI, and the later line wins" \
	$'/b one 9 static\n/b udp4://192.0.2.2:6363 0 static\n/a%3Bb%2Cc udp4://192.0.2.2:6363 0 static' "$(static_routes)"

check_status "a missing face is reported" 1 ':2: no face' load '/c one\n/d'
check_status "an unknown one" 1 ':2: "two" is no face' load '/c one\n/z two\n/d three'
check_status "a bad prefix" 1 ':2: bad prefix "d"' load '/c one\nd one'
check_status "a deep one" 1 ':1: .*32 components' load "$(printf '/x%.0s' {0..32}) one"
check_status "a bad cost" 1 ':1: cost "-1"' load '/c one -1'
check_status "a word too many" 1 ':1: too many words' load '/c one 1 2'
seq -f '/many/%g one' 3000 >"$TMP/routes"
check_status "a FIB that is too small" 1 '3000 new prefixes.*larger --fib' router a route load "$TMP/routes"
check_equal "none of those has added anything" 3 "$(count)"

sed -i '2901,$d' "$TMP/routes"
for attempt in first second; do
	check_status "a file of many batches loads a $attempt time" 0 '"routes": ?2900' router a route load --json "$TMP/routes"
done
stop a
start a --fib 3000
check_equal "its routes outlast the agent" 2903 "$(count)"
