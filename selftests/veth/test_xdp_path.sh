#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A port sends from XDP only while that is safe.
. "$(dirname "$0")/common.sh"

ns_add a b
veth_add a ab b ba
start a ab
check_equal "a veth whose peer has no program uses TC" tc "$(face a ab .path)"
check "the log says why" grep 'ab: native mode.*veth peer' "$TMP/a.log"
router_start b --cache 10 --mode generic ba
check_equal "a generic program on the peer is not enough" tc "$(face a ab .path)"
stop b
start b ba
eventually "a native one is" "xdp true" face a ab '"\(.path) \(.redirect)"'

in_ns a ethtool -K ab rxvlan on >/dev/null
eventually "VLAN offload sends packets to TC" tc face a ab .path
in_ns a ethtool -K ab rxvlan off >/dev/null
eventually "until it is off again" xdp face a ab .path

router_stop b
eventually "the peer's detaching is noticed" tc face a ab .path

in_ns a ip link add name bridge type bridge
check_status "native mode is not forced on a driver" 1 'native XDP mode.*--mode auto' \
	router a face add dev://bridge
router_stop a
router_start a --cache 10 bridge
check "auto falls back, saying so" grep 'bridge: no native XDP.*generic' "$TMP/a.log"
check_equal "to generic mode" generic "$(face a bridge .mode)"
