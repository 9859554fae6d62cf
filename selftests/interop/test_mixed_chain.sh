#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ndn-tools with their default 8000-byte segments, in both directions along a chain of both
# forwarders at MTU 1500, over each kind of face:
#
#	ours "a" -- NFD "b" -- ours "c" -- NFD "d"
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/nfd.sh"
require_root
require jq nfd nfdc ndnget ndnserve ndnping ndnpingserver ndnpeek ndnpoke

nodes=(a b c d)
ns_add "${nodes[@]}"
# Link N joins node N, which has the address 1 and the interface "right", to node N + 1.
for link in 0 1 2; do
	veth_add "${nodes[link]}" right "${nodes[link + 1]}" left "10.0.$link.1/24" "10.0.$link.2/24"
	address_add "${nodes[link]}" right "fd00:$link::1/64"
	address_add "${nodes[link + 1]}" left "fd00:$link::2/64"
done
router_start a --tcp-port 6363 --udp-multicast right
router_start c --tcp-port 6363 --udp-multicast left right
NFD_UDP_MULTICAST=yes nfd_start b
NFD_UDP_MULTICAST=yes nfd_start d

# face_make KIND NS IFACE LINK END PEER_NS PEER_IFACE: prints the id of a face to that end of the link.
face_make() {
	local words
	case $1 in
	multicast) words=(list remote 'ether://[01:00:5e:00:17:aa]' local "dev://$3") ;;
	unicast) words=(create "ether://[$(mac_of "$6" "$7")]" local "dev://$3") ;;
	udp4) words=(create "udp4://10.0.$4.$5") ;;
	udp6) words=(create "udp6://[fd00:$4::$5]" reliability on) ;;
	tcp) words=(create "tcp4://10.0.$4.$5") ;;
	group) words=(list remote udp4://224.0.23.170:56363) ;;
	esac
	run_at "$2" nfdc face "${words[@]}" | grep -E "^face-|local=(dev://$3|udp4://10\.0\.$4\.)" | grep -Eo 'id=[0-9]+' | cut -d= -f2
}

for kind in multicast unicast udp4 udp6 tcp group; do
	for link in 0 1 2; do
		near=${nodes[link]} far=${nodes[link + 1]}
		run_at "$near" nfdc route add "/$kind/d" "$(face_make $kind "$near" right $link 2 "$far" left)" >/dev/null
		run_at "$far" nfdc route add "/$kind/a" "$(face_make $kind "$far" left $link 1 "$near" right)" >/dev/null
	done
	check_tools "$kind, from NFD" a d "/$kind/d"
	check_tools "$kind, to NFD" d a "/$kind/a"
done
