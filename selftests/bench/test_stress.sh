#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# alone: the two CPUs must really run at once
# Two CPUs on the same names while entries are replaced. The case fails on one wrong byte, and on
# one Interest that has neither an answer nor a named drop.
. "$(dirname "$0")/common.sh"
(($(nproc) > 1)) || skip_all "needs two CPUs"

check "every byte is right and every Interest accounted for" bench --packets 400000 stress
for size in small large; do
	for figure in hits evictions; do
		check "$size: there were $figure" test "$(result "stress/$size/$figure" '.value | floor')" -gt 100
	done
	note "$size: $(result "stress/$size/aggregated" '.value | floor') Interests aggregated;" \
		"$(result "stress/$size/other-cpus" '100 * .value | round')% of packets not on the busiest CPU"
done
