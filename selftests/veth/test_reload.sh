#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A reload applies the difference under load, or nothing.
. "$(dirname "$0")/common.sh"

file=$TMP/b.yaml

# configure [LINE]...: b's file is these lines after the usual ones.
configure() { printf '%s\n' 'topology: net.conf' 'node: b' "$@" >"$file"; }

# network [LINK]...: the chain, with these links too.
network() {
	printf '%s\n' '[nodes]' 'a: _' 'b: _' "c: prefix=/p${MORE:-}" 'd: _' '[links]' a:b b:c "$@" >"$TMP/net.conf"
}

faces_of_b() { router b face list --json | jq -r 'map(.name) | join(" ")'; }
plan_of_b() { echo "$(counter b '.centrality + 0') $(routes b | grep ^/q)"; }
whole_of_b() { faces_of_b && routes b && router b strategy list && counter b '[.scheme, .centrality]'; }

# refused DESCRIPTION PATTERN [LINE]...
refused() {
	configure "${lines[@]}" 'scheme: none' "${@:3}"
	check_status "$1" 1 "^ndnxdp: [^"$'\n'"]*$2" router b reload
}

chain_add
veth_add b spare c spare
veth_add b extra c extra
network
configure 'ports: [ba=a, bc=c]'
start a --scheme none ab=b
start b --config "$file"
start c --scheme none cb=b spare
router a route add /p ab
serve c /p/v=1
router b route add /by-hand ba
load_start

MORE=,/q network b:d
kill -HUP "${PIDS[b]}"
eventually "SIGHUP applies a changed topology" "3 /q bc 1 topology" plan_of_b
load_flows

lines=('ports: [ba=a, bc=c, spare]' 'strategies: {/m: multicast}'
	'routes: [{prefix: /p/ping, face: spare}, {prefix: /r, face: far, cost: 7}]')
configure "${lines[@]}" 'faces: {uri: "udp://10.0.2.3", name: far}' 'rescue: flood:2'
check "a reload adds a port, a face, routes and a strategy" router b reload
load_flows
check_equal "the faces" "ba bc spare far" "$(faces_of_b)"
check_equal "the routes" $'/p/ping spare 0 config\n/r far 7 config' "$(routes b | grep config)"
check_status "the strategy" 0 '/m +multicast' router b strategy list
check "pings have moved to the new port" test "$(face b spare .in.data)" -gt 0
check_status "the file's routes are the file's" 1 'comes from the configuration' router b route del /r
journal=$(cat "$(router_state b)/journal")
router b reload
check_equal "the same file again changes nothing" "$journal" "$(cat "$(router_state b)/journal")"

before=$(whole_of_b && footprint b)
far='{uri: "udp://10.0.2.3", name: far}'
refused "a bad value" 'b.yaml:8:6: pit is "many"' "faces: $far" 'pit: many'
refused "a setting that is fixed" 'b.yaml:8: a reload cannot change udp-port' "faces: $far" 'udp-port: 7'
refused "a size" 'b.yaml:8: pit would change from 4096 to 64' "faces: $far" 'pit: 64'
refused "a face that fails after others were made" 'b.yaml:11: there is no interface nine' \
	faces: "- $far" '- uri: dev://extra' '- uri: udp://10.0.2.9' '- uri: udp://[fe80::1%nine]'
echo 'a:' >>"$TMP/net.conf"
refused "a bad topology" 'net.conf:10' "faces: $far"
check_equal "none of which changed anything" "$before" "$(whole_of_b && footprint b)"

network
configure "${lines[0]}"
router b reload
load_flows
check_equal "what the files no longer name goes, and what a command added stays" \
	$'ba bc spare\n/p bc 1 topology\n/by-hand ba 0 static' "$(faces_of_b && routes b)"
check "the strategy too" not grep -q /m <(router b strategy list)

for scheme in lce ego betw:top=2 random prob:0.5 lcd frequency modularity:no-cache none; do
	configure "${lines[0]}" "scheme: $scheme"
	router b reload
	check_equal "scheme $scheme" "$scheme" "$(counter b .scheme)"
done
configure "${lines[0]}" 'scheme: modularity' 'communities: girvan-newman:4'
router b reload
check_equal "the module is the planner's" 1 "$(counter b .module)"
configure "${lines[0]}" 'scheme: modularity' 'module: 77'
router b reload
check_equal "or set by hand" 77 "$(counter b .module)"
configure "${lines[0]}" "steer: 0-$(($(nproc --all) > 1))" 'region: /here'
check "steering starts" router b reload
load_flows
configure "${lines[0]}"
check "and stops" router b reload
load_check

stop b KILL || true
configure 'ports: [ba=a, bc=c]'
start b --config "$file"
check_equal "a restart applies the difference too" "ba bc none" "$(faces_of_b) $(xdp_id b spare)"
