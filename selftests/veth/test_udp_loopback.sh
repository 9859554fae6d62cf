#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Routers without ports that share a namespace, joined through their agents' sockets.
. "$(dirname "$0")/common.sh"

other() { in_ns a "$NDNXDP" --state "$TMP/other" "$@"; }

other_start() {
	spawn other a "$NDNXDP" run --state "$TMP/other" --cache 10 "$@"
	wait_for_log other ready
}

ns_add a
start a
on_exit other stop
check "a second router starts though the UDP port is taken" other_start
check_status "it refuses a UDP face" 1 'UDP port 6363.*--udp-port' other face add udp://127.0.0.1:9
stop other
check_status "a port that was asked for must be free" 1 'UDP port 6363' other run --udp-port 6363
other_start --udp-port 6364
other face add udp://127.0.0.1 --name first
other route add /p first
router a face add udp4://127.0.0.1:6364
serve a /p --size 8000
check "8000-byte segments cross" other get --quiet --output "$TMP/fetched" /p
check "unchanged" cmp "$TMP/object" "$TMP/fetched"
check_status "a router is not its own peer" 1 'this router itself' router a face add udp://127.0.0.1
