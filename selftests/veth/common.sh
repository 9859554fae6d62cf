# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What the router's scenarios share. One that sets BOTH_MODES before it sources this file runs
# twice at once, with $MODE native and generic.
if [[ ${BOTH_MODES:-} && ! ${MODE:-} ]]; then
	set -o pipefail
	in_mode() { MODE=$1 "$0" 2>&1 | sed -uE "s/^(not )?ok - /&$1: /"; }
	generic=$(mktemp) || exit
	trap 'wait; rm "$generic"' EXIT
	in_mode generic >"$generic" &
	in_mode native
	status=$?
	wait $! || status=$?
	cat "$generic"
	exit $status
fi

# shellcheck source=selftests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"
require_root
require ip tc ethtool jq

MODE=${MODE:-native}
# Where packets are forwarded between two ports that both work in this mode.
# shellcheck disable=SC2034
if [[ $MODE == native ]]; then FAST_PATH=xdp; else FAST_PATH=tc; fi

# start NS [OPTION]... [IFACE]...
start() { router_start "$1" --mode "$MODE" --cache 1000 "${@:2}"; }

# counter NS FILTER: a value from "stats".
counter() { router "$1" stats --json | jq -r "$2"; }

# face NS NAME FILTER: a value from one row of "face list".
face() { router "$1" face list --json | jq -r --arg name "$2" ".[] | select(.name == \$name) | $3"; }

# routes NS: a line "PREFIX FACE COST ORIGIN" for each route.
routes() { router "$1" route list --json | jq -r '.[] | "\(.prefix) \(.face) \(.cost) \(.origin)"'; }

prints() { [[ $("${@:2}") == "$1" ]]; }

# eventually DESCRIPTION EXPECTED COMMAND...: in time, the command prints exactly that.
eventually() {
	wait_until 15 prints "${@:2}" 2>/dev/null || true
	check_equal "$1" "$2" "$("${@:3}")"
}

link() { in_ns "$1" ip -json link show dev "$2" | jq -r ".[0] | $3"; }
mac() { link "$1" "$2" .address; }
xdp_id() { link "$1" "$2" '.xdp.prog.id // "none"'; }

# footprint NS: all that a router may change in a namespace.
footprint() {
	local dev
	for dev in $(in_ns "$1" ip -json link | jq -r '.[].ifname'); do
		echo "$dev xdp $(xdp_id "$1" "$dev")"
		in_ns "$1" tc qdisc show dev "$dev"
		in_ns "$1" tc filter show dev "$dev" ingress
		in_ns "$1" ethtool -k "$dev" | grep vlan
		in_ns "$1" ip maddress show dev "$dev" | grep 01:00:5e:00:17:aa || true
	done
}

# serve NS PREFIX [OPTION]...: publishes $TMP/object there, as the process "serve-NS".
serve() {
	[[ -e $TMP/object ]] || head -c 200000 /dev/urandom >"$TMP/object"
	spawn "serve-$1" "$1" "$NDNXDP" serve --state "$(router_state "$1")" "${@:3}" "$2" "$TMP/object"
	wait_for_log "serve-$1" serving
}

# fetch NS NAME: succeeds if what arrives is $TMP/object.
fetch() { router "$1" get --quiet --output "$TMP/fetched" "$2" && cmp "$TMP/object" "$TMP/fetched"; }

# reaches NS PREFIX [COUNT]: every ping is answered.
reaches() { router "$1" ping --count "${3:-3}" --interval 2 "$2"; }

# The namespaces a - b - c, with IPv4 and IPv6 on both links.
chain_add() {
	ns_add a b c
	veth_add a ab b ba 10.0.1.1/24 10.0.1.2/24
	veth_add b bc c cb 10.0.2.2/24 10.0.2.3/24
	address_add a ab fd00:1::1/64
	address_add b ba fd00:1::2/64
	address_add b bc fd00:2::2/64
	address_add c cb fd00:2::3/64
}

# Routers on the chain, with /p served at c. Only b caches.
chain_start() {
	start a --scheme none ab
	start b ba bc
	start c --scheme none cb
	router a route add /p ab
	router b route add /p bc
	serve c /p/v=1
}

# check_chain FACE: a fetches /p from c, and then from b's cache. FACE leads from b to c.
check_chain() {
	local segments upstream
	check "an object crosses the chain" fetch a /p/v=1
	segments=$(counter b .cs_entries)
	upstream=$(face b "$1" .out.interests)
	check "b forwarded for every segment by $1, and stored it" \
		test "$segments" -gt 100 -a "$upstream" -ge "$segments"
	stop serve-c
	check "it is fetched again with the producer gone" fetch a /p/v=1
	check "b answered from its cache" test "$(counter b .cs_hits)" -ge "$segments"
	if [[ $(face b ba .path) == xdp ]]; then
		check "b handled packets in XDP" test "$(counter b .xdp_packets)" -ge "$segments"
	else
		check_equal "b left every packet to TC" 0 "$(counter b .xdp_packets)"
	fi
	check_equal "b could send all that it meant to" 0 "$(counter b '[.send_drops[]] | add')"
}

# check_udp_chain URI_OF_A URI_OF_B_FROM_A URI_OF_B_FROM_C URI_OF_C
# Router a has no port, so its kernel sends with checksum offload and verifies what b sends.
check_udp_chain() {
	chain_add
	in_ns b ethtool -K ba tx off >/dev/null
	in_ns b ethtool -K bc tx off >/dev/null
	start a --scheme none
	start b ba bc
	start c --scheme none cb
	router a face add "$2" --name b
	router b face add "$1" --name a
	router b face add "$4" --name c
	router c face add "$3" --name b
	router a route add /p b
	router b route add /p c
	serve c /p/v=1
	check_equal "a face over no port goes through the agent" agent "$(face a b .path)"
	eventually "a resolved face goes through the kernel" "$FAST_PATH" face b c .path
	eventually "with a peer that runs no XDP, through TC" tc face b a .path
	check_chain c
	check_equal "no checksum was bad at b or c" "0 0" \
		"$(counter b .drops.bad_checksum) $(counter c .drops.bad_checksum)"
	check_equal "nor in a's kernel" 0 "$(in_ns a nstat -asz UdpInCsumErrors Udp6InCsumErrors |
		awk '{ sum += $2 } END { print sum }')"
}

## Load on the chain: a thousand pings a second to c, and one fetch after another from b's cache.
## An emulated machine gets far less, or its queues would overflow.

load_start() {
	fetch a /p/v=1
	stored=$(counter b .cs_entries)
	touch "$TMP/load"
	spawn ping a "$NDNXDP" ping --state "$(router_state a)" --interval $((SLOWNESS ** 2)) \
		--count 170000 --timeout 20000 --json /p
	# shellcheck disable=SC2016 # The inner shell expands them.
	spawn fetches a bash -c 'while [[ -e $1/load ]]; do "${@:2}" | cmp - "$1/object" || exit; sleep "$0"; done' \
		"$((50 * SLOWNESS ** 2))e-3" "$TMP" "$NDNXDP" get --state "$(router_state a)" --quiet /p/v=1
	load_flows
}

has_reached() { (($(counter "$1" "$2") >= $3)); }

# Waits until another hundred pings and a whole object have passed.
load_flows() {
	local hits=$(($(counter b .cs_hits) + stored)) pings=$(($(counter c .data_forwarded) + 100))
	wait_until 30 has_reached b .cs_hits "$hits"
	wait_until 30 has_reached c .data_forwarded "$pings"
}

load_check() {
	load_flows
	rm "$TMP/load"
	check "every fetch under load succeeded" reap fetches
	stop ping INT || true
	check_equal "no ping was lost" "0 0" "$(jq -r '"\(.timeouts) \(.nacks)"' "$TMP/ping.log")"
	check_equal "b dropped nothing" "{}" \
		"$(counter b '.drops + .send_drops | with_entries(select(.value > 0)) | tojson')"
	check_equal "and kept its cache" "$stored" "$(router b cs list --json /p/v=1/ | jq '[.[] | select(.name | test("seg="))] | length')"
	note "load: $(jq .received "$TMP/ping.log") pings and $(counter b .cs_hits) cache hits"
}
