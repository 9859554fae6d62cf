#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ndn-tools at two NFDs, with our router between them, over each kind of face:
#
#	ndnping, ndnget -- NFD "near" -- our router -- NFD "far" -- ndnpingserver, ndnserve
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/nfd.sh"
require_root
require jq nfd nfdc ndnget ndnserve ndnping ndnpingserver

ns_add near ours far
veth_add near eth0 ours near 192.0.2.1/30 192.0.2.2/30
veth_add far eth0 ours far 192.0.2.5/30 192.0.2.6/30
address_add near eth0 2001:db8:1::1/64
address_add ours near 2001:db8:1::2/64
address_add far eth0 2001:db8:2::1/64
address_add ours far 2001:db8:2::2/64
nfd_start near
nfd_start far
router_start ours near far

head -c 1200000 /dev/urandom >"$TMP/file"
segments=1000

counter() { router ours stats --json | jq ".$1"; }
ndnget_equals() { gives near "$TMP/file" ndnget --quiet "$1"; }

# across KIND NEAR_FACE OUR_FACE: the faces are the next hops of "near" and of our router.
across() {
	local prefix=/$1 hits
	run_at near nfdc route add "$prefix" "$2" >/dev/null
	router ours route add "$prefix" "$3"
	spawn_at "pingserver-$1" far ndnpingserver "$prefix"
	ndnserve_start "ndnserve-$1" far "$prefix/file" "$TMP/file" --size 1200 --signing-info id:/localhost/identity/digest-sha256
	wait_until 30 has_route far "$prefix/ping"

	check_status "$1: ndnping" 0 '5 received' run_at near ndnping -c 5 -i 20 "$prefix"
	check "$1: ndnget" ndnget_equals "$prefix/file"
	hits=$(counter cs_hits)
	check "$1: ndnget again" ndnget_equals "$prefix/file"
	check "$1: that came from our cache" test $(($(counter cs_hits) - hits)) -ge $segments
}

# The near NFD stores nothing, so that a second fetch reaches our router.
run_at near nfdc cs config admit off >/dev/null

across multicast 'ether://[01:00:5e:00:17:aa]' far

run_at near nfdc face create "ether://[$(mac_of ours near)]" local dev://eth0 >/dev/null
# NFD loses the frames that arrive while it makes an on-demand Ethernet face.
run_at far nfdc face create "ether://[$(mac_of ours far)]" local dev://eth0 >/dev/null
router ours face add "ether://[$(mac_of near eth0)]%near"
router ours face add "ether://[$(mac_of far eth0)]%far" --name unicast
across unicast "ether://[$(mac_of ours near)]" unicast

run_at near nfdc face create udp4://192.0.2.2:6363 >/dev/null
router ours face add udp4://192.0.2.1:6363
router ours face add udp4://192.0.2.5:6363 --name udp4
across udp4 udp4://192.0.2.2:6363 udp4
run_at near nfdc route add /nowhere udp4://192.0.2.2:6363 >/dev/null
check_status "NFD passes our Nack on" 1 'reason=NoRoute' run_at near ndnping -c 1 /nowhere

run_at near nfdc face create 'udp6://[2001:db8:1::2]:6363' >/dev/null
router ours face add 'udp6://[2001:db8:1::1]:6363'
router ours face add 'udp6://[2001:db8:2::1]:6363' --name udp6
across udp6 'udp6://[2001:db8:1::2]:6363' udp6
