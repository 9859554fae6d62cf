#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# time limit: 600
# emulated: two guests, with virtio-net and pktgen
# Two guests joined by two virtio-net links. One runs the router in that driver's native XDP. The
# other runs the producer, the consumer, and then the kernel's pktgen.
. "$(dirname "$0")/common.sh"
require qemu-system-x86_64 busybox cpio depmod
cd "$ROOT"

# guest_start NAME PEER NUMBER
guest_start() {
	local link arguments=''

	for link in 0 1; do
		arguments+=" -netdev dgram,id=n$link,local.type=unix,local.path=$TMP/$1$link"
		arguments+=",remote.type=unix,remote.path=$TMP/$2$link"
		arguments+=" -device virtio-net-pci,netdev=n$link,romfile=,mac=02:00:00:00:0$3:0$link"
	done
	# timeout passes a signal on to QEMU too.
	spawn "$1" - env VM_QEMU_ARGS="$arguments" VM_MODULES='virtio_net pktgen' VM_SECONDS=500 \
		timeout 550 scripts/vm.sh "${VM_SERIES:-6.1}" \
		env NDNXDP="$NDNXDP" selftests/bench/virtio_guest.sh "$1"
}

# said GUEST LABEL FILTER: from the JSON that a guest printed under that label.
said() { sed -n "s/^$2 //p" "$TMP/$1.log" | jq -r "$3"; }

either_ended() { ! is_running load || ! is_running router; }
both_ended() { ! is_running load && ! is_running router; }

# One after the other, for the first may have to unpack the kernel.
guest_start router load 1
wait_for_log router '^booted' 300
guest_start load router 2
wait_until 560 either_ended
wait_until 30 both_ended || die "both guests finish"
check "the load's guest succeeds" reap load
check "so does the router's" reap router

check_equal "both ports run native XDP" "native xdp,native xdp" \
	"$(said router faces '[.[] | select(.name | test("^eth.$")) | "\(.mode) \(.path)"] | join(",")')"
check_equal "the consumer's Interests are answered" "2000 2000" "$(said load consumer '"\(.sent) \(.answered)"')"
check_equal "pktgen's too" "200 200" "$(said load pktgen '"\(.sent) \(.answered)"')"
check_equal "each name was forwarded once, and hit from then on" "700 1500" \
	"$(said router stats '"\(.data_forwarded) \(.cs_hits)"')"
check_equal "nothing was dropped but the probes" "[]" \
	"$(said router stats '.drops + .send_drops | del(.no_route) | map_values(select(. > 0)) | keys | tojson')"
check_equal "all of it in XDP" true "$(said router stats '.xdp_packets >= 2900')"
check_equal "pktgen left nothing behind" "" "$(said load left .)"
