#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A start that is refused, fails or is interrupted leaves nothing, or nothing after "lab down".
. "$(dirname "$0")/../lib.sh"
require_root
. "$(dirname "$0")/common.sh"

# refused DESCRIPTION STATUS PATTERN ARGUMENT...
refused() {
	check_status "$1 gets one line" "$2" "^ndnxdp: [^"$'\n'"]*$3[^"$'\n'"]*\$" lab up "${@:4}"
	check "$1 leaves nothing" nothing_left
}

printf '[nodes]\na: prefix=/x/%%zz\nb: _\n[links]\na:b\n' >"$TMP/bad.conf"
refused "a missing file" 1 'No such file' "$TMP/missing.conf"
refused "too large a topology" 1 'at most 500' string:501
refused "an unknown scheme" 2 'fancy' string:3 --scheme fancy
refused "a router that fails" 1 'did not start.*%zz' "$TMP/bad.conf"

install -m 755 "$NDNXDP" "$TMP/ndnxdp"
chmod 755 "$TMP"
check_status "a user without root is told to use sudo" 1 'needs root.*sudo' \
	setpriv --reuid 65534 "$TMP/ndnxdp" --state "$LAB" lab up string:2

start_some() {
	spawn up - "$NDNXDP" --state "$LAB" lab up string:60 --cache 100
	wait_until 60 test -e "$LAB/lab/$1"
}

start_some logs/n2
check_status "an interrupted start fails" 1 '' stop up INT
check "and removes what it made" nothing_left

for moment in netns/n0 logs/n2; do
	start_some $moment
	stop up KILL || true
	check_status "killed at $moment, the lab is incomplete" 1 'incomplete.*lab down' lab exec n0 true
	check "lab down clears it" lab down
	check "and leaves nothing" nothing_left
done

mkdir -p "$LAB/lab"
echo mine >"$LAB/lab/notes"
check_status "somebody's own folder is not taken for a lab" 1 'is no lab' lab up string:2
check_status "nor removed as one" 0 'no lab' lab down
check_equal "its files stay" mine "$(cat "$LAB/lab/notes")"
