# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What the lab's scenarios share. $LAB selects the lab, in a folder that "lab up" has to make.

LAB=$TMP/made/for/lab
on_exit "$NDNXDP" lab down --state "$LAB"

lab() { "$NDNXDP" --state "$LAB" lab "$@"; }

# at NODE COMMAND [ARGUMENT]...: an ndnxdp command.
at() { lab exec "$1" ndnxdp "${@:2}"; }

counter() { at "$1" stats --json | jq -r ".$2"; }

# serve_at NAME NODE PREFIX FILE [OPTION]...
serve_at() {
	spawn "$1" - "$NDNXDP" --state "$LAB" lab exec "$2" ndnxdp serve "${@:3}"
	wait_for_log "$1" serving
}

# get_equals NODE NAME FILE [OPTION]...
get_equals() { at "$1" get "$2" --output "$TMP/copy" "${@:4}" && cmp "$3" "$TMP/copy"; }

# Prints any folder, mount or router that is left of the lab, and fails if there is one.
nothing_left() {
	! {
		ls -d "$TMP/made" 2>/dev/null
		grep -F "$TMP/made" /proc/self/mounts
		grep -lFsf <(echo "--state=$TMP/made") /proc/[0-9]*/cmdline
		true
	} | grep .
}
