#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# time limit: 600
# Runs selftests on Debian's kernels. By default it loads every program on the oldest that we
# support; "make test-kernels" sets VM_SERIES and VM_TESTS to more.
. "$(dirname "$0")/../lib.sh"
require_root
require qemu-system-x86_64 busybox cpio depmod
cd "$ROOT"

read -ra tests <<<"${VM_TESTS:-packet/test_load}"

read -ra all_series <<<"${VM_SERIES:-6.1}"

# Emulating a second CPU costs more than it gains, unless the host has one to spare.
export VM_CPUS=${VM_CPUS:-$(($(nproc) >= 2 * ${#all_series[@]} ? 2 : 1))}
for series in "${all_series[@]}"; do
	spawn "$series" - scripts/vm.sh "$series" env BUILD="$BUILD" SLOWNESS=5 JOBS=1 \
		selftests/run.sh "${tests[@]}"
done
for series in "${all_series[@]}"; do
	status=0
	reap "$series" "${VM_SECONDS:-600}" || status=$?
	log=$(<"$TMP/$series.log")
	if ((status == 0)) && [[ $log =~ [1-9][0-9]*\ passed,\ 0\ failed ]]; then
		pass "${tests[*]} pass on Linux $series"
	else
		fail "${tests[*]} pass on Linux $series" "$(grep -v '^ok ' <<<"$log")"
	fi
	while read -r line; do note "$line"; done < <(grep -E 'verified|passed,|^Skipped' <<<"$log")
done
