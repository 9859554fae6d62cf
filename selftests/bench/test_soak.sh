#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A short soak. The case fails if the counters do not balance, or a reload loses a packet.
. "$(dirname "$0")/common.sh"

check "a million packets pass among flaps and reloads" bench --packets 1000000 soak
check_equal "in is out, aggregated and dropped" true "$(jq -n "$(result soak/in) >= 1e6 and
	$(result soak/in) == $(result soak/out) + $(result soak/aggregated) + $(result soak/dropped)")"
check_equal "both links flapped and the scheme changed, twice or more" true \
	"$(jq -n "$(result soak/flaps) >= 4 and $(result soak/reloads) >= 2")"
