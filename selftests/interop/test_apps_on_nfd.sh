#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# serve, get and ping on NFD, with ndn-tools at the other end.
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/nfd.sh"
require_root
require nfd nfdc ndnget ndnserve ndnping ndnpingserver ndnpoke

ns_add a
nfd_start a
head -c 2000000 /dev/urandom >"$TMP/file"

get_equals() { run_at a "$NDNXDP" get "$1" --output "$TMP/copy" && cmp "$2" "$TMP/copy"; }
ndnget_equals() { gives a "$1" ndnget --quiet "$2"; }

spawn_at serve a "$NDNXDP" serve /ours/v=7 "$TMP/file" --freshness 1
check "serve registers its prefix" wait_for_log serve serving
check "ndnget discovers and fetches what serve publishes" ndnget_equals "$TMP/file" /ours
check "ndnping is answered by serve" run_at a ndnping -c 3 -i 10 /ours
check "get fetches what serve publishes" get_equals /ours "$TMP/file"
check "serve exits cleanly on a signal" stop serve
wait_until 10 not run_at a "$NDNXDP" get /ours --fresh --output /dev/null
check_status "get falls back to NFD's stale copy" 0 'may be stale' get_equals /ours "$TMP/file"
check_status "get fails on NFD's Nack" 1 'no route' run_at a "$NDNXDP" get /nobody

: >"$TMP/empty"
spawn_at empty a "$NDNXDP" serve /empty "$TMP/empty"
wait_for_log empty serving
check "ndnget fetches an empty file" ndnget_equals "$TMP/empty" /empty

spawn_at large a "$NDNXDP" serve /large "$TMP/file" --size 8000
wait_for_log large serving
check "ndnget fetches serve's 8000-byte segments" ndnget_equals "$TMP/file" /large

ndnserve_start ndnserve a /theirs "$TMP/file"
check "get fetches ndnserve's 8000-byte segments" get_equals /theirs "$TMP/file"

printf 'one packet' >"$TMP/small"
ndnpoke_start poke a /poked "$TMP/small"
check "get fetches ndnpoke's single packet" get_equals /poked "$TMP/small"

spawn_at pingserver a ndnpingserver /pinged
wait_until 10 has_route a /pinged/ping
check_status "ping is answered by ndnpingserver" 0 '3 sent, 3 received' \
	run_at a "$NDNXDP" ping /pinged --count 3 --interval 10
check_status "ping shows NFD's Nack" 1 'reason=NoRoute' run_at a "$NDNXDP" ping /nobody --count 1
