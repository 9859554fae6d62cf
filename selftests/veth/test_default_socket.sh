#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The default router takes NFD's socket if it is free. This runs with an empty /run of its own.
if [[ ! ${OWN_RUN:-} ]] && ((EUID == 0)); then
	# shellcheck disable=SC2016
	OWN_RUN=1 exec unshare --mount --net sh -c 'mount -t tmpfs run /run && exec "$0"' "$0"
fi
. "$(dirname "$0")/common.sh"

default_start() {
	spawn default - "$NDNXDP" run --cache 10
	wait_for_log default '\bready'
}

on_exit "$NDNXDP" stop
default_start
check "it listens on NFD's path" test -S /run/nfd/nfd.sock
check_equal "and links to it" /run/nfd/nfd.sock "$(readlink /run/ndnxdp/ndn.sock)"
stop default KILL || true
check "a dead socket is taken again" default_start
"$NDNXDP" stop
reap default
check_equal "stop leaves nothing in /run" "" "$(ls -A /run)"

mkdir /run/nfd
on_exit "$NDNXDP" stop --state "$TMP/other"
spawn other - "$NDNXDP" run --state "$TMP/other" --cache 10 --socket /run/nfd/nfd.sock
wait_for_log other ready
default_start
check "a socket in use is left alone" grep 'applications on /run/ndnxdp/ndn.sock' "$TMP/default.log"
"$NDNXDP" stop
check "also by stop" test -S /run/nfd/nfd.sock
