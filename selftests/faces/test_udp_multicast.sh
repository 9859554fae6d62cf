#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# UDP multicast faces: those of --udp-multicast, and one added by hand on an interface that is no port.
. "$(dirname "$0")/../veth/common.sh"

link_add() {
	veth_add a eth0 b eth0 192.0.2.1/24 192.0.2.2/24
	address_add a eth0 2001:db8::1/64
	address_add b eth0 2001:db8::2/64
}
groups() { router "$1" face list --json | jq -r '[.[] | select(.uri | startswith("udp")) | .uri] | join(" ")'; }
v4=udp4://224.0.23.170:56363%eth0
v6='udp6://[ff02::1234%eth0]:56363'

ns_add a b
link_add
start a --scheme none
start b --scheme none --udp-multicast eth0
serve b /p/v=1 --size 8000
check_equal "a port gets a face for each of NFD's groups" "$v4 $v6" "$(groups b)"
check_equal "they are multi-access" true "$(face b "$v4" .multi_access)"

router a face add udp://224.0.23.170 --dev eth0
router a route add /p "$v4"
check "8000-byte segments cross the IPv4 group" fetch a /p/v=1
check_equal "a router does not hear itself" 0 "$(face a "$v4" .in.interests)"
router a face del "$v4"
router a face add "$v6" --name group
router a route add /p group
check "and the IPv6 group" fetch a /p/v=1

in_ns a ip link del eth0
eventually "a face is down while its interface is gone" down face a group .state
link_add
check "and carries traffic when it returns" wait_until 15 router a ping --count 1 --timeout 300 /p

check_status "an interface that does not exist is reported" 1 'cannot join' \
	router a face add udp://224.0.23.170%none
stop b
start b eth0
check_equal "without the flag the port's faces go" "" "$(groups b)"
