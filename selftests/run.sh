#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Usage: selftests/run.sh [PATTERN]...
#
# Runs the tests whose DIR/test_NAME contains one of the patterns. With none, it runs all but those
# that have a line "# emulated: REASON", which "make test-kernels" runs.
#   BUILD=DIR      where the programs were built (build)
#   TIME_LIMIT=S   for each test (180); a line "# time limit: S" in a scenario overrides it
#   SLOWNESS=N     multiplies those limits, and the deadlines within scenarios
#   JOBS=N         how many run at once (one more than the CPUs, at most 4); a line "# alone: REASON"
#                  in a scenario makes it run by itself
#   V=1            shows all output, not only that of failures
#
# Tests speak TAP. A cmocka test gives its reason by print_message() just before skip().
set -uo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.." || exit

export BUILD=${BUILD:-build} CMOCKA_MESSAGE_OUTPUT=TAP
jobs=${JOBS:-$(($(nproc) < 4 ? $(nproc) + 1 : 4))}
passed=0 failed=0 skipped=0
skips=() failing=()
declare -A names=() starts=() limits=() # Of the running tests, by process id.
work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
mkfifo "$work/silence"
trap '((${#names[@]} == 0)) || { kill "${!names[@]}" && wait; }; exit 130' INT TERM HUP

# Prints "PASSED FAILED SKIPPED PLANNED", then a line for each skip.
tally() {
	awk '
	/^1\.\.[0-9]+$/ { planned += substr($0, 4); next }
	/^(not )?ok .*# SKIP/ {
		what = $0; sub(/^(not )?ok [0-9]* *(- )?/, "", what)
		at = index(what, "# SKIP"); why = substr(what, at + 7); what = substr(what, 1, at - 2)
		if (what == "") { what = why; why = said }
		skip[++skipped] = what ": " (why == "" ? "no reason given" : why); said = ""; next
	}
	/^ok / { passed++; said = ""; next }
	/^not ok / { failed++; said = ""; next }
	{ said = $0 }
	END {
		print passed + 0, failed + 0, skipped + 0, planned + 0
		for (i = 1; i <= skipped; i++) print skip[i]
	}' "$1"
}

# Says what went wrong with a test as a whole: STATUS LIMIT FAILED RAN PLANNED.
fault_of() {
	if (($1 == 124)); then
		echo "stopped after its time limit of $2 s"
	elif (($4 < $5)); then
		echo "ended with status $1 after $4 of $5 cases"
	elif (($1 != 0 && $3 == 0)); then
		echo "ended with status $1"
	elif (($4 == 0)); then
		echo "ran no case"
	fi
}

log_of() { echo "$work/${1//\//-}"; }

test_start() {
	local name=$1 program=$2 limit=

	[[ $program != *.sh ]] || limit=$(sed -n 's/^# time limit: \([0-9]*\).*/\1/p' "$program")
	limit=$((${limit:-${TIME_LIMIT:-180}} * ${SLOWNESS:-1}))
	timeout --kill-after 30 "$limit" "$program" >"$(log_of "$name")" 2>&1 </dev/null &
	names[$!]=$name starts[$!]=$SECONDS limits[$!]=$limit
}

# Reports tests as they end, until no more than so many are running.
tests_finish() {
	local pid

	while ((${#names[@]} > $1)); do
		for pid in "${!names[@]}"; do
			kill -0 "$pid" 2>/dev/null && continue
			wait "$pid" 2>/dev/null
			test_report $? "${names[$pid]}" "${starts[$pid]}" "${limits[$pid]}"
			unset "names[$pid]"
			continue 2
		done
		read -r -t 0.1 <>"$work/silence"
	done
}

test_report() {
	local status=$1 name=$2 start=$3 limit=$4 log ok bad skip planned fault line

	log=$(log_of "$name")
	{
		read -r ok bad skip planned
		while read -r line; do skips+=("$name: $line"); done
	} < <(tally "$log")
	fault=$(fault_of "$status" "$limit" "$bad" $((ok + bad + skip)) "$planned")
	[[ ! $fault ]] || bad=$((bad + 1))
	passed=$((passed + ok)) failed=$((failed + bad)) skipped=$((skipped + skip))

	local verdict=ok
	((ok)) || verdict=skip
	((bad == 0)) || verdict=FAIL failing+=("$name")
	printf '%-4s  %-36s %4d of %-4d %3d s\n' "$verdict" "$name" "$ok" $((ok + bad + skip)) \
		$((SECONDS - start))
	show_details "$log" "$bad" "$fault" | sed 's/^/        /'
}

show_details() {
	if [[ ${V:-} ]]; then
		cat "$1"
	elif (($2)); then
		grep -av '^ok ' "$1" | tail -n 200
	else
		sed -n 's/^# note: //p' "$1"
	fi
	[[ ! $3 ]] || echo "$3"
}

is_selected() {
	local name=$1 pattern
	shift
	for pattern; do [[ $name != *$pattern* ]] || return 0; done
	(($# == 0)) && ! grep -q '^# emulated: ' "$name"
}

# Going by the sources finds a program that was not built, and ignores one that is left over.
# Those that run alone or long come first, so that nothing has to wait for them.
mapfile -t sources < <(
	grep -l '^# alone: ' selftests/*/test_*.sh
	grep -l '^# time limit: ' selftests/*/test_*.sh
	grep -LE '^# (alone|time limit): ' selftests/*/test_*.sh selftests/*/test_*.c
)
for source in "${sources[@]}"; do
	is_selected "$source" "$@" || continue
	name=${source#selftests/}
	if [[ $source == *.c ]]; then
		test_start "${name%.c}" "$BUILD/${source%.c}"
	elif grep -q '^# alone: ' "$source"; then
		tests_finish 0
		test_start "$name" "$source"
		tests_finish 0
	else
		test_start "$name" "$source"
	fi
	tests_finish $((jobs - 1))
done
tests_finish 0

if ((passed + failed + skipped == 0)); then
	echo "no test matches \"$*\"; the tests are selftests/*/test_*" >&2
	exit 2
fi
echo
((skipped == 0)) || printf 'Skipped %s\n' "${skips[@]}"
((failed == 0)) || printf 'Failed %s\n' "${failing[@]}"
echo "$passed passed, $failed failed"
((failed == 0))
