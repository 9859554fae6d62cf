#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ndn-tools and nfdc on our router's socket.
. "$(dirname "$0")/../lib.sh"
. "$(dirname "$0")/nfd.sh"
require_root
require jq nfdc ndnget ndnserve ndnping ndnpingserver ndnpeek ndnpoke

ns_add a b
veth_add a eth0 b eth0 192.0.2.1/30 192.0.2.2/30
router_start a --tcp-port 6363 --udp-multicast eth0

check_tools "local socket" a a /tools
check "a closed socket takes its routes with it" wait_until 10 not has_route a /tools/file
check_status "ndnping shows the Nack" 1 'reason=NoRoute' run_at a ndnping -c 1 /nowhere

spawn_at serve a "$NDNXDP" serve /ours "$TMP/large" --size 8000
wait_for_log serve serving
check "ndnget fetches from serve" gives a "$TMP/large" ndnget --quiet /ours
check "and over loopback TCP" gives a "$TMP/large" env NDN_CLIENT_TRANSPORT=tcp4://127.0.0.1:6363 ndnget --quiet /ours
ndnserve_start ndnserve a /theirs "$TMP/large"
check "get fetches from ndnserve" gives a "$TMP/large" "$NDNXDP" get /theirs

# nfdc_says PATTERN ARGUMENT...
nfdc_says() { check_status "nfdc ${*:2}" 0 "$1" run_at a nfdc "${@:2}"; }
udp=udp4://192.0.2.2:6363

nfdc_says "face-created .*remote=$udp persistency=persistent" face create udp://192.0.2.2
nfdc_says 'face-exists' face create $udp
nfdc_says 'face-updated .*persistency=permanent.* mtu=1300' face create $udp persistency permanent mtu 1300
nfdc_says 'face-created .*local=dev://eth0' face create "ether://[$(mac_of b eth0)]" local dev://eth0
nfdc_says 'face-created .*remote=tcp4://192.0.2.2:6363' face create tcp://192.0.2.2
nfdc_says 'remote=ether://\[01:00:5e:00:17:aa\] local=dev://eth0 .*multi-access' face list scheme ether
nfdc_says "remote=$udp" face show "$(router a face add $udp --json | jq .id)"
nfdc_says 'face-destroyed' face destroy tcp://192.0.2.2
nfdc_says 'udp4://0.0.0.0:6363' channel list

nfdc_says 'route-add-accepted .*cost=7 flags=child-inherit.capture expires=60000ms' route add /r $udp cost 7 capture expires 60000
nfdc_says 'face-created.*route-add-accepted' route add /r udp4://192.0.2.2:7000
nfdc_says 'route-add-accepted' route add /r 'ether://[01:00:5e:00:17:aa]'
nfdc_says 'cost=7' route show /r
nfdc_says 'route-removed' route remove /r $udp
for i in {1..500}; do echo "route add /many/routes/of/some/length/$i $udp cost $i"; done >"$TMP/batch"
check "nfdc adds 500 routes" run_at a nfdc --batch "$TMP/batch"
check_equal "and lists them" 500 "$(run_at a nfdc route list | grep -c /many/)"
check_equal "in the FIB too" 500 "$(run_at a nfdc fib list | grep -c /many/)"
check_equal "as does our own command" 500 "$(router a route list /many --json | jq length)"

nfdc_says 'strategy-set prefix=/r strategy=/localhost/nfd/strategy/multicast/v=5' strategy set /r /localhost/nfd/strategy/multicast
nfdc_says 'multicast' strategy show /r/below
nfdc_says 'strategy-unset' strategy unset /r
nfdc_says 'prefix=/ strategy=/localhost/nfd/strategy/best-route' strategy list
check_status "nfdc is told of a strategy that is missing" 7 'Unknown strategy' \
	run_at a nfdc strategy set /r /localhost/nfd/strategy/asf

nfdc_says 'cs-config-updated capacity=65536 admit=off serve=on' cs config admit off
nfdc_says 'cs-erased prefix=/theirs count=10' cs erase /theirs count 10
nfdc_says 'admit=off.*nEntries=[1-9]' cs info
nfdc_says 'version=ndnxdp' status
nfdc_says 'General NFD status.*Channels.*Faces.*FIB.*RIB.*CS information.*Strategy choices' status report
nfdc_says '</nfdStatus>' status report xml
