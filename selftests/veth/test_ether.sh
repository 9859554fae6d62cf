#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Forwarding and caching over unicast Ethernet faces.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"

chain_add
start a --scheme none ab
start b ba bc
start c --scheme none cb
router a face add "ether://[$(mac b ba)]" --name b
router b face add "ether://[$(mac a ab)]" --name a --dev ba
router b face add "ether://[$(mac c cb)]%bc" --name c
router c face add "ether://[$(mac b bc)]"
router a route add /p b
router b route add /p "ether://[$(mac c cb)]"
serve c /p/v=1
eventually "the face works as its port does" "$FAST_PATH 1500" face b c '"\(.path) \(.mtu)"'
check_chain c
check_equal "the multicast faces carried nothing" "0 0" \
	"$(face b ba '.in.bytes + .out.bytes') $(face b bc '.in.bytes + .out.bytes')"

router b face del bc
check_equal "a face is down without its port" down "$(face b c .state)"
router b face add dev://bc
check_equal "and up again with it" up "$(face b c .state)"
