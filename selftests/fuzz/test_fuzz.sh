#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs each fuzz target briefly from a fixed seed. It starts by replaying its earlier findings.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"

for source in "$ROOT"/selftests/fuzz/fuzz_*.c; do
	target=$(basename "$source" .c | cut -c6-)
	case $target in
	agents | topology) runs=500 ;;
	*) runs=2000 ;;
	esac
	check_status "$target survives $runs inputs" 0 "Done $runs runs" env BUILD="$BUILD" \
		CORPUS="$TMP/$target" "$ROOT/selftests/fuzz/run.sh" "$target" -seed=1 -runs="$runs"
done
