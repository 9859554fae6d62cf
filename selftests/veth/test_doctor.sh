#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# doctor finds each fault of a veth, and the command that it prints cures it.
. "$(dirname "$0")/common.sh"
require setpriv

# finding CHECK FIELD: from the latest visit.
finding() { jq -r --arg check "$1" ".[] | select(.check == \$check) | .$2" "$TMP/findings"; }

visit() { router a doctor --json "$@" >"$TMP/findings" || true; }
complaints() { jq -r '[.[] | select(.severity != "ok") | "\(.check):\(.severity)"] | join(" ")' "$TMP/findings"; }

cure_all() {
	jq -r '.[].cure // empty' "$TMP/findings" >"$TMP/cures"
	in_ns a sh -e "$TMP/cures"
}

# A name that the shell would take apart.
dev="a;b'\$c"
ns_add a b
in_ns a ip link add name "$dev" mtu 1400 numrxqueues 1 type veth \
	peer name ba mtu 9000 numtxqueues 2 netns "$(ns_name b)"
in_ns b ethtool --set-channels ba tx 2
in_ns a ip link set dev "$dev" xdpgeneric obj "$BUILD/user/doctor/pass.bpf.o" sec xdp.frags
before=$(footprint a)

check_status "problems give status 1 and a command each" 1 \
	'problem +program .*"ndnxdp_pass".*\$ ip link set dev .* xdpgeneric off' router a doctor
check_equal "it changes nothing" "$before" "$(footprint a)"
visit
check_equal "it finds every fault" \
	"link:problem program:problem mtu:advice peer-link:problem peer-mtu:problem peer-queues:advice peer-xdp:advice" \
	"$(complaints)"
check "the cures run as printed" cure_all
visit
check "so do those of a second visit" cure_all
check_status "then all is well" 0 'Problems: 0. Advice: 0' router a doctor

start a "$dev"
eventually "and a router forwards in XDP" xdp face a "$dev" .path
in_ns a ethtool --offload "$dev" rxvlan on >/dev/null
visit
check_equal "VLAN offload on a port is found" offloads:advice "$(complaints)"
cure_all
visit
check_equal "and cured" "" "$(complaints)"

stop a
start a --mode generic "$dev"
stop a
visit "$dev" lo nowhere
check_equal "so are a missing agent, generic mode, and what cannot be a port" \
	"agent:problem mode:advice link:problem link:problem" "$(complaints)"
check_match "the cure for generic mode" '--mode native' "$(finding mode cure)"

check_status "without privileges it says so" 1 'problem +privileges.*sudo ndnxdp doctor' \
	in_ns a setpriv --bounding-set -all "$NDNXDP" doctor
# shellcheck disable=SC2016 # The inner shell expands it.
check_status "a missing tun device is found" 1 'problem +tun.*mknod /dev/net/tun' \
	in_ns a unshare --mount sh -c 'mount -t tmpfs none /dev/net && exec "$0" doctor lo' "$NDNXDP"
