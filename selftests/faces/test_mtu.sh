#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# 8000-byte segments over links of unequal and changing MTU:  a - b - c
. "$(dirname "$0")/../veth/common.sh"

# mtu_set NS IFACE PEER_NS PEER_IFACE MTU
mtu_set() {
	in_ns "$1" ip link set dev "$2" mtu "$5"
	in_ns "$3" ip link set dev "$4" mtu "$5"
}
snmp() { in_ns "$1" nstat -asz "$2" | awk 'NR == 2 { print $2 }'; }
frames() { in_ns "$1" ip -json -stats link show dev "$2" | jq '.[0].stats64.rx.packets'; }
send_drops() { echo $(($(counter b '[.send_drops[]] | add') + $(counter c '[.send_drops[]] | add'))); }
segments=25

chain_add
mtu_set b bc c cb 9000
start a --scheme none ab
start b ba bc
start c --scheme none cb
router a route add /p ab
router b route add /p bc
serve c /p/v=1 --size 8000

check "they cross from a jumbo link to an ordinary one" fetch a /p/v=1
check "and come in fragments from b's cache" fetch a /p/v=1
check "which answered for all" test "$(counter b .cs_hits)" -ge $segments

mtu_set a ab b ba 9000
mtu_set b bc c cb 1280
eventually "a face follows its interface's MTU up" 9000 face b ba .mtu
eventually "and down" 1280 face c cb .mtu
router b cs erase /p >/dev/null
check "they cross from a narrow link to a jumbo one" fetch a /p/v=1

router b face add dev://ba --mtu 1000
before=$(frames a ab)
check "a face's own MTU holds below the link's" fetch a /p/v=1
check "so each segment took nine frames" test $(($(frames a ab) - before)) -ge $((9 * segments))
stop b
start b ba bc
check_equal "it outlasts the agent" 1000 "$(face b ba .mtu)"
router b face add dev://ba --mtu auto
check_equal "until it is taken back" 9000 "$(face b ba .mtu)"
check_status "one that is too small is refused" 1 'at least 256' router b face add dev://ba --mtu 64
check_equal "no packet was too large to send" 0 "$(send_drops)"

# Now b is also an IP router between the other two, and the narrow link is the far one from c.
mtu_set a ab b ba 1280
mtu_set b bc c cb 1500
in_ns b sh -c 'echo 1 >/proc/sys/net/ipv4/ip_forward'
in_ns a ip route add default via 10.0.1.2
in_ns c ip route add default via 10.0.2.2
router a face add udp4://10.0.2.3 --name c
router c face add udp4://10.0.1.1 --name a
router a route del /p
router a route add /p c
eventually "a UDP face starts with its own link's MTU" 1472 face c a .mtu
check "segments arrive over a path that is narrower" fetch a /p/v=1
check_equal "as the face has learnt the path's MTU" 1252 "$(face c a .mtu)"

router c face add udp4://10.0.1.1 --mtu 8800
before=$(snmp a IpReasmOKs)
check "a face with an MTU of 8800 sends whole packets, as NFD does" fetch a /p/v=1
check "which arrive as IP fragments" test $(($(snmp a IpReasmOKs) - before)) -ge $segments
