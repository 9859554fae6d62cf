#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Forwarding and caching over the ports' own multicast faces.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

chain_add
chain_start
check "the log names the mode" grep "ba: $MODE mode" "$TMP/b.log"
eventually "the port works in its mode" "up $MODE $FAST_PATH true" \
	face b ba '"\(.state) \(.mode) \(.path) \(.multi_access)"'
check_match "it has joined the NDN group" 01:00:5e:00:17:aa "$(in_ns b ip maddress show dev ba)"
check_chain bc
