# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Runs NFD in a scenario's namespaces, and NFD's tools against either forwarder.

nfd_socket() { echo "$TMP/$1.nfd/nfd.sock"; }

nfd_configure() {
	cat <<-EOF
		log { default_level WARN }
		tables { cs_max_packets 65536 }
		face_system
		{
		  unix { path $(nfd_socket "$1") }
		  udp { mcast ${NFD_UDP_MULTICAST:-no} }
		  tcp { listen yes }
		  ether { mcast yes }
		}
		authorizations
		{
		  authorize
		  {
		    certfile any
		    privileges
		    {
		      faces
		      fib
		      cs
		      strategy-choice
		    }
		  }
		}
		rib { localhost_security { trust-anchor { type any } } }
	EOF
}

# client_environment NS: fills $environment with a prefix for commands that are to use the
# namespace's NFD, or else its router.
client_environment() {
	local socket
	socket=$(nfd_socket "$1")
	[[ -d ${socket%/*} ]] || socket=$(router_socket "$1")
	environment=(env "HOME=$TMP/$1.home" "NDN_CLIENT_TRANSPORT=unix://$socket"
		NDN_CLIENT_PIB=pib-memory: NDN_CLIENT_TPM=tpm-memory:)
}

# run_at NS COMMAND...
run_at() {
	local environment
	client_environment "$1"
	in_ns "$1" "${environment[@]}" "${@:2}"
}

# spawn_at NAME NS COMMAND...
spawn_at() {
	local environment
	client_environment "$2"
	spawn "$1" "$2" "${environment[@]}" "${@:3}"
}

has_route() { [[ $(run_at "$1" nfdc fib list) == *"  $2 nexthops="* ]]; }

# nfd_start NS: returns once applications can register. It is spawned as nfd-NS.
nfd_start() {
	mkdir -p "$TMP/$1.nfd"
	nfd_configure "$1" >"$TMP/$1.nfd/nfd.conf"
	spawn_at "nfd-$1" "$1" nfd --config "$TMP/$1.nfd/nfd.conf"
	wait_until 30 has_route "$1" /localhost/nfd/rib
}

# ndnserve_start NAME NS PREFIX FILE [OPTION]...: ndnserve reads its file from standard input.
ndnserve_start() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	spawn_at "$1" "$2" bash -c 'exec ndnserve "${@:3}" "$1" <"$2"' ndnserve "${@:3}"
	wait_until 30 has_route "$2" "$3"
}

# ndnpoke_start NAME NS DATA_NAME FILE
ndnpoke_start() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	spawn_at "$1" "$2" bash -c 'exec ndnpoke --freshness 1000 "$1" <"$2"' ndnpoke "$3" "$4"
	wait_until 30 has_route "$2" "$3"
}

# gives NS FILE COMMAND...: the command prints exactly the file. On a starved machine ndnget has
# been seen to wait for ever after its last segment, hence the limit.
gives() { run_at "$1" timeout 60 "${@:3}" | cmp "$2" -; }

mac_of() { in_ns "$1" ip -j link show dev "$2" | jq -r '.[0].address'; }

# check_tools LABEL CONSUMER_NS PRODUCER_NS PREFIX: the six tools with their default options.
check_tools() {
	[[ -e $TMP/large ]] || head -c 1000000 /dev/urandom >"$TMP/large"
	head -c 7000 "$TMP/large" >"$TMP/small"
	spawn_at pingserver "$3" ndnpingserver "$4"
	ndnserve_start ndnserve "$3" "$4/file" "$TMP/large"
	ndnpoke_start ndnpoke "$3" "$4/poked" "$TMP/small"
	wait_until 30 has_route "$3" "$4/ping"
	check_status "$1: ndnping and ndnpingserver" 0 '3 received' run_at "$2" ndnping -c 3 -i 20 "$4"
	check "$1: ndnpeek and ndnpoke" gives "$2" "$TMP/small" ndnpeek --payload "$4/poked"
	check "$1: ndnget and ndnserve" gives "$2" "$TMP/large" ndnget --quiet "$4/file"
	stop pingserver || true
	stop ndnserve || true
	stop ndnpoke || true
}
