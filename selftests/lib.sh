# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What the shell scenarios share. A scenario starts with
#
#	#!/bin/bash
#	. "$(dirname "$0")/../lib.sh"
#
# Each check is one case, reported as a TAP line, and the scenario goes on after a failed one.
# Any other command that fails ends the scenario. Whatever was made here is removed on exit.
set -Eeuo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$(cd "$ROOT" && realpath -m "${BUILD:-build}")
NDNXDP=$BUILD/ndnxdp
TMP=$(mktemp -d "${TMPDIR:-/tmp}/ndnxdp-test.XXXXXX")
PATH=$PATH:/usr/sbin:/sbin
SLOWNESS=${SLOWNESS:-1} # Multiplies every deadline, for an emulated machine.
export LC_ALL=C
unset NDNXDP_STATE NDN_CLIENT_TRANSPORT

declare -A PIDS=() # Of background processes, by the name given to spawn.
failures=0
exit_actions=()
exec {report}>&1 # Results get out even where a caller redirects stdout.
mkfifo "$TMP/silence"
exec {silence}<>"$TMP/silence"

## Results

pass() { echo "ok - $1" >&"$report"; }

# fail DESCRIPTION [DETAIL]...
fail() {
	failures=$((failures + 1))
	echo "not ok - $1" >&"$report"
	printf '%s\n' "${@:2}" | tail -n 40 | tr -d '\000-\010\013-\037' |
		sed -E 's/^(.{0,400}).*/#   \1/' >&"$report"
}

# skip DESCRIPTION WHAT_IS_MISSING
skip() { echo "ok - $1 # SKIP $2" >&"$report"; }

# skip_all WHAT_IS_MISSING: ends the scenario.
skip_all() {
	skip "$(basename "$0" .sh)" "$1"
	exit 0
}

# note TEXT: a line that run.sh shows even when all is well, such as a measured figure.
note() { echo "# note: $*" >&"$report"; }

# die DESCRIPTION [DETAIL]...: fails and ends the scenario.
die() {
	fail "$@"
	exit 1
}

# require PROGRAM...
require() {
	local program
	for program; do
		command -v "$program" >/dev/null || skip_all "needs $program on PATH"
	done
}

require_root() { ((EUID == 0)) || skip_all "needs root"; }

## Checks

# check DESCRIPTION COMMAND...: the command succeeds. What it printed is left in $OUTPUT.
check() { check_status "$1" 0 '' "${@:2}"; }

# check_status DESCRIPTION STATUS PATTERN COMMAND...: the command exits with STATUS, and what it
# printed on stdout and stderr, which is left in $OUTPUT, matches the extended regular expression.
check_status() {
	local description=$1 expected=$2 pattern=$3 status=0
	shift 3
	"$@" >"$TMP/check.out" 2>&1 || status=$?
	OUTPUT=$(tr -d '\0' <"$TMP/check.out")
	if ((status == expected)) && [[ $OUTPUT =~ $pattern ]]; then
		pass "$description"
	else
		fail "$description" "$OUTPUT" "command: $*" \
			"exit status $status; expected $expected${pattern:+ and output matching: $pattern}"
	fi
}

# check_equal DESCRIPTION EXPECTED ACTUAL
check_equal() {
	if [[ $2 == "$3" ]]; then pass "$1"; else fail "$1" "expected: $2" "     got: $3"; fi
}

# check_match DESCRIPTION PATTERN TEXT
check_match() {
	if [[ $3 =~ $2 ]]; then pass "$1"; else fail "$1" "$3" "does not match: $2"; fi
}

# wait_until SECONDS COMMAND...: repeats the command until it succeeds, or fails at the deadline.
wait_until() {
	local deadline=$((SECONDS + $1 * SLOWNESS)) output=$TMP/wait.$BASHPID ms=30 pause
	shift
	until "$@" >"$output" 2>&1; do
		if ((SECONDS > deadline)); then
			cat "$output" >&2
			echo "gave up waiting for: $*" >&2
			return 1
		fi
		# Tests share the CPUs, so this starts no process and asks ever less often.
		printf -v pause '0.%03d' "$ms"
		read -r -t "$pause" -u "$silence" || true
		ms=$((ms < 200 ? ms * 3 / 2 : ms))
	done
}

# not COMMAND...: for check and wait_until, which cannot take the shell's "!".
not() { ! "$@"; }

## Namespaces. Scenarios use short names; the real ones carry the process id.

ns_name() { echo "ndnxdp-$$-$1"; }
ns_path() { echo "/run/netns/$(ns_name "$1")"; }

# ns_add NS...
ns_add() {
	local ns
	for ns; do
		on_exit ip netns del "$(ns_name "$ns")"
		ip netns add "$(ns_name "$ns")"
		in_ns "$ns" ip link set lo up
	done
}

# in_ns NS COMMAND...: unlike "ip netns exec", it keeps our mounts, and so a router's bpffs.
in_ns() { nsenter --net="$(ns_path "$1")" "${@:2}"; }

link_is_up() { [[ $(in_ns "$1" ip -o link show dev "$2") == *'state UP'* ]]; }

# veth_add NS IFACE PEER_NS PEER_IFACE [ADDRESS/LENGTH PEER_ADDRESS/LENGTH]
veth_add() {
	in_ns "$1" ip link add name "$2" type veth peer name "$4" netns "$(ns_name "$3")"
	in_ns "$1" ip link set dev "$2" up
	in_ns "$3" ip link set dev "$4" up
	if (($# > 4)); then
		address_add "$1" "$2" "$5"
		address_add "$3" "$4" "$6"
	fi
	wait_until 10 link_is_up "$1" "$2"
	wait_until 10 link_is_up "$3" "$4"
}

# address_add NS IFACE ADDRESS/LENGTH: usable at once, IPv6 too.
address_add() {
	local flags=()
	[[ $3 != *:* ]] || flags=(nodad)
	in_ns "$1" ip address add "$3" dev "$2" "${flags[@]}"
}

## Background processes

# spawn NAME NS PROGRAM [ARGUMENT]...: its output goes to $TMP/NAME.log. NS may be "-" for none.
spawn() {
	local name=$1 enter=()
	[[ $2 == - ]] || enter=(nsenter --net="$(ns_path "$2")")
	shift 2
	: >"$TMP/$name.log"
	"${enter[@]}" "$@" >>"$TMP/$name.log" 2>&1 </dev/null {report}>&- {silence}>&- &
	PIDS[$name]=$!
}

is_running() { kill -0 "${PIDS[$1]}" 2>/dev/null; }

logged_or_ended() { grep -Eq -- "$2" "$TMP/$1.log" || ! is_running "$1"; }

# wait_for_log NAME PATTERN [SECONDS]: fails at once if the process ends without printing it.
wait_for_log() {
	wait_until "${3:-30}" logged_or_ended "$1" "$2" && grep -Eq -- "$2" "$TMP/$1.log"
}

# reap NAME [SECONDS]: waits for the process to end, kills it at the deadline, returns its status.
reap() {
	local pid=${PIDS[$1]}
	wait_until "${2:-30}" not is_running "$1" || kill -KILL "$pid"
	unset "PIDS[$1]"
	wait "$pid" 2>/dev/null
}

# stop NAME [SIGNAL]: returns the exit status.
stop() {
	kill -"${2:-TERM}" "${PIDS[$1]}" 2>/dev/null || true
	reap "$1" 10
}

## Routers, one to a namespace and named after it

router_state() { echo "$TMP/$1.state"; }
router_socket() { echo "$(router_state "$1")/ndn.sock"; }

# router NS COMMAND [ARGUMENT]...: runs an ndnxdp command against that router.
router() { in_ns "$1" "$NDNXDP" --state "$(router_state "$1")" "${@:2}"; }

# router_start NS [OPTION]... [IFACE]...: returns once it forwards. The agent is spawned as NS.
router_start() {
	local ns=$1
	shift
	on_exit router "$ns" stop
	spawn "$ns" "$ns" "$NDNXDP" run --state "$(router_state "$ns")" \
		--socket "$(router_socket "$ns")" "$@"
	wait_for_log "$ns" '\bready\b' || die "router $ns starts"
}

router_stop() {
	router "$1" stop
	[[ ! ${PIDS[$1]:-} ]] || reap "$1"
}

## The end

# on_exit COMMAND...: runs at the end, latest first. Its failure is ignored.
on_exit() { exit_actions=("$(printf '%q ' "$@")" "${exit_actions[@]}"); }

show_logs() {
	local log
	for log in "$TMP"/*.log; do
		[[ ! -s $log ]] || tail -n 15 "$log" | sed "s|^|#   ${log##*/}: |"
	done
}

clean_up() {
	local status=$? name action
	set +e
	trap - ERR
	trap '' INT TERM HUP
	((status == 0 && failures == 0)) || show_logs >&"$report"
	for name in "${!PIDS[@]}"; do stop "$name"; done >/dev/null 2>&1
	for action in "${exit_actions[@]}"; do eval "$action"; done >/dev/null 2>&1
	awk -v tmp="$TMP/" 'index($2, tmp) == 1 { print $2 }' /proc/self/mounts | xargs -r umount -l
	rm -rf --one-file-system "$TMP"
	exit $((status ? status : failures > 0))
}

trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP
trap '((BASH_SUBSHELL)) || echo "#   ${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR

[[ -x $NDNXDP ]] || die "the program is built" "$NDNXDP is missing; run make"
