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

for series in ${VM_SERIES:-6.1}; do
	check_status "${tests[*]} pass on Linux $series" 0 '[1-9][0-9]* passed, 0 failed' \
		scripts/vm.sh "$series" env BUILD="$BUILD" TIME_LIMIT=900 JOBS=1 \
		selftests/run.sh "${tests[@]}"
	while read -r line; do note "$line"; done < <(grep -E 'verified|passed,|^Skipped' <<<"$OUTPUT")
done
