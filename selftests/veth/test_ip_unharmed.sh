#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Ordinary IP traffic passes through a router's ports, beside UDP faces to the same hosts.
BOTH_MODES=1
. "$(dirname "$0")/common.sh"
require busybox

listens() { in_ns c ss -Hltn | grep -q :7000; }

chain_add
in_ns b sysctl -qw net.ipv4.ip_forward=1
in_ns a ip route add default via 10.0.1.2
in_ns c ip route add default via 10.0.2.2
chain_start
router a face add udp://10.0.1.2
router b face add udp://10.0.1.1

check "ICMP crosses, in fragments" in_ns a busybox ping -c 1 -W 10 -s 4000 10.0.2.3
check "ICMPv6 is answered" in_ns a busybox ping -c 1 -W 10 fd00:1::2
spawn sink c busybox nc -l -p 7000 -e dd "of=$TMP/received" status=none
wait_until 10 listens
in_ns a timeout 20 bash -c "cat '$TMP/object' >/dev/tcp/10.0.2.3/7000"
reap sink
check "TCP crosses" cmp "$TMP/object" "$TMP/received"
in_ns a bash -c 'echo hello >/dev/udp/10.0.1.2/7001'
eventually "other UDP reaches the kernel" 1 \
	eval "in_ns b nstat -asz UdpNoPorts | awk '/Udp/ { print \$2 }'"
check_equal "the data path took none of it" 0 "$(counter b '.xdp_packets + .tc_packets')"
