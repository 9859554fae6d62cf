#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Faces for UDP peers that nobody configured: made, limited, kept over a restart, and expired.
. "$(dirname "$0")/../veth/common.sh"

ns_add client hub
veth_add client eth0 hub eth0 192.0.2.1/24 192.0.2.2/24
address_add hub eth0 192.0.2.3/24
address_add client eth0 2001:db8::1/64
address_add hub eth0 2001:db8::2/64
start client --scheme none --on-demand-faces 0
start hub --on-demand-faces 3 eth0
serve hub /p/v=1

on_demand() { router "$1" face list --json | jq '[.[] | select(.persistency == "on-demand" and (.local | not))] | length'; }
# Each datagram comes from a new port.
# shellcheck disable=SC2016 # The inner shell expands it.
datagram() { in_ns "$1" bash -c 'printf "$2" >"/dev/udp/$1/6363"' datagram "$2" "$3"; }
idle='\x64\x00'

datagram client 192.0.2.2 'hello'
router client face add udp4://192.0.2.3 --name v4
router client route add /p v4
check "a stranger fetches, and is answered from the second address that it asked" fetch client /p/v=1
check_equal "a datagram that is not NDN has made no face" 1 "$(on_demand hub)"
eventually "the kernel serves the new face" tc face hub udp4://192.0.2.1:6363 .path
router client face add 'udp6://[2001:db8::2]' --name v6
router client face del v4
router client route add /p v6
check "so it does over IPv6" reaches client /p

for _ in 1 2 3 4; do datagram client 192.0.2.2 "$idle"; done
eventually "peers beyond the limit are counted" 3 counter hub .on_demand_refused
check_equal "and get no face" 3 "$(on_demand hub)"
check "those that have one are not disturbed" reaches client /p
datagram hub 192.0.2.1 "$idle"
eventually "a limit of 0 admits nobody" 1 counter client .on_demand_refused

router hub face add udp4://192.0.2.1
check_equal "adding such a face makes it stay" persistent "$(face hub udp4://192.0.2.1:6363 .persistency)"

busy=$(face hub 'udp6://[2001:db8::1]:6363' .id)
spawn pinger client "$NDNXDP" ping --state "$(router_state client)" --interval 50 --count 1000 /p
stop hub
start hub --on-demand-idle 2 eth0
eventually "after a restart the silent face expires" 1 counter hub .on_demand_expired
check_equal "the busy one lives on" "$busy" "$(face hub 'udp6://[2001:db8::1]:6363' .id)"
check_equal "and so does the one that was added" up "$(face hub udp4://192.0.2.1:6363 .state)"
