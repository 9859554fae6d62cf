#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# time limit: 600
# Loads every program and runs the packet cases on the oldest kernel that we support.
. "$(dirname "$0")/../lib.sh"
require_root
require qemu-system-x86_64 busybox cpio depmod
cd "$ROOT"

for series in ${VM_SERIES:-6.1}; do
	check_status "the packet cases pass on Linux $series" 0 '[1-9][0-9]* passed, 0 failed$' \
		scripts/vm.sh "$series" env BUILD="$BUILD" selftests/run.sh packet/
	while read -r line; do note "$line"; done < <(grep 'verified' <<<"$OUTPUT")
done
