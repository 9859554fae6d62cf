#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# time limit: 600
# emulated: it needs a kernel with VLANs
# A VLAN's face is a port on its sub-interface. This runs on Debian's kernel, which has 802.1Q.
if [[ ! ${IN_VM:-} ]] && command -v qemu-system-x86_64 busybox cpio >/dev/null && ((EUID == 0)); then
	cd "$(dirname "$0")/../.." || exit
	VM_MODULES='8021q sch_ingress cls_bpf' exec scripts/vm.sh 6.1 env IN_VM=1 "BUILD=${BUILD:-build}" selftests/faces/test_vlan.sh
fi
. "$(dirname "$0")/../veth/common.sh"
[[ ${IN_VM:-} ]] || skip_all "needs QEMU, busybox and cpio; run scripts/setup.sh test"

ns_add a b
veth_add a trunk b trunk
for ns in a b; do
	for id in 10 20; do
		in_ns $ns ip link add link trunk name vlan$id up type vlan id $id
	done
done
# The verifier is slow under emulation, so the routers start together and are given time.
spawn a a "$NDNXDP" run --state "$(router_state a)" --cache 100 --scheme none trunk vlan10 vlan20
spawn b b "$NDNXDP" run --state "$(router_state b)" --cache 100 trunk vlan10 vlan20
wait_for_log a '\bready\b' 280
wait_for_log b '\bready\b' 280
router a route add /p vlan10
router a route add /untagged trunk
serve b /p/v=1 --size 8000

arrivals() { router b face list --json | jq -r '[.[] | select(.uri | startswith("dev")) | select(.in.interests > 0) | .name] | join(" ")'; }

for offload in off on; do
	for ns in a b; do in_ns $ns ethtool -K trunk rxvlan $offload txvlan $offload >/dev/null; done
	check "offload $offload: 8000-byte segments cross a VLAN" fetch a /p/v=1
	check_match "offload $offload: it was in force" "tx-vlan-offload: $offload" "$(in_ns a ethtool -k trunk)"
	check_equal "offload $offload: only that VLAN's face saw them" vlan10 "$(arrivals)"
done
check "the second fetch came from the cache" test "$(counter b .cs_hits)" -ge 25
router a ping --count 1 --timeout 200 /untagged >/dev/null || true
eventually "an untagged frame is the trunk's" "trunk vlan10" arrivals
