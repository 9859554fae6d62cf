#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# TCP faces: accepted and added, over both IP versions, and through a peer's restart.
. "$(dirname "$0")/../veth/common.sh"

ns_add a b
veth_add a eth0 b eth0 192.0.2.1/24 192.0.2.2/24
address_add a eth0 2001:db8::1/64
address_add b eth0 2001:db8::2/64
start a --scheme none
router a face add tcp://192.0.2.2 --name b
router a route add /p b
check_equal "a face is down while nobody listens" down "$(face a b .state)"

tcp_faces() { router b face list --json | jq -c '[.[] | select(.uri | startswith("tcp")) | [.persistency, .local]]'; }

start b --tcp-port 6363
serve b /p/v=1 --size 8000
eventually "it connects once the peer does" up face a b .state
check "8000-byte segments cross it" fetch a /p/v=1
check_equal "the peer has an on-demand face that is not local" '[["on-demand",false]]' "$(tcp_faces)"

stop b
eventually "the face goes down with its connection" down face a b .state
start b --tcp-port 6363
eventually "and comes back" up face a b .state
serve b /p/v=1 --size 8000
check "with its routes" reaches a /p
check_equal "the earlier connection's face is gone" '[["on-demand",false]]' "$(tcp_faces)"

router a face add 'tcp://[2001:db8::2]' --name b6
router a route add /p b6
router a face del b
stop a
start a --scheme none
eventually "a new agent connects the faces of the old one" up face a b6 .state
check "over IPv6 too" fetch a /p/v=1
router a face del b6
eventually "a closed connection takes its face with it" '[]' tcp_faces

# ask HOST: sends the Interest for status/general from b's or a's namespace, and prints the
# type of the first packet that comes back. An Interest for a name without a route follows it.
# shellcheck disable=SC2016 # The inner shell expands it.
ask() {
	in_ns "$1" bash -c 'exec 3<>"/dev/tcp/$1/6363"
		printf "\x05\x25\x07\x21\x08\x09localhost\x08\x03nfd\x08\x06status\x08\x07general\x21\x00" >&3
		printf "\x05\x05\x07\x03\x08\x01q" >&3
		timeout 10 od -An -N1 -tu1 <&3' ask "$2" | tr -d ' '
}
check_equal "management answers over loopback" 6 "$(ask b 127.0.0.1)"
check_equal "but not a remote peer, which gets only the other Interest's Nack" 100 "$(ask a 192.0.2.2)"

check_status "a router does not connect to itself" 1 'this router itself' router b face add tcp://192.0.2.2
check_status "a TCP face takes no MTU" 1 'whole packets' router b face add tcp://192.0.2.1 --mtu 1400
check_status "a port that is taken is reported" 1 'cannot listen on TCP port 6363' \
	in_ns b "$NDNXDP" run --state "$TMP/second" --tcp-port 6363
