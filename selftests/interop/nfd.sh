# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Runs NFD and its tools in a scenario's namespaces, each with its own socket and home folder.

nfd_socket() { echo "$TMP/$1.nfd/nfd.sock"; }

nfd_configure() {
	cat <<-EOF
		log { default_level WARN }
		tables { cs_max_packets 65536 }
		face_system
		{
		  unix { path $(nfd_socket "$1") }
		  udp { mcast no }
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

# nfd_environment NS: fills $environment with a prefix for commands that are to use that NFD.
nfd_environment() {
	environment=(env "HOME=$TMP/$1.nfd" "NDN_CLIENT_TRANSPORT=unix://$(nfd_socket "$1")"
		NDN_CLIENT_PIB=pib-memory: NDN_CLIENT_TPM=tpm-memory:)
}

# at_nfd NS COMMAND...
at_nfd() {
	local environment
	nfd_environment "$1"
	in_ns "$1" "${environment[@]}" "${@:2}"
}

# spawn_at_nfd NAME NS COMMAND...
spawn_at_nfd() {
	local environment
	nfd_environment "$2"
	spawn "$1" "$2" "${environment[@]}" "${@:3}"
}

nfd_has_route() { [[ $(at_nfd "$1" nfdc fib list) == *"  $2 nexthops="* ]]; }

# nfd_start NS: returns once applications can register. It is spawned as nfd-NS.
nfd_start() {
	mkdir -p "$TMP/$1.nfd"
	nfd_configure "$1" >"$TMP/$1.nfd/nfd.conf"
	spawn_at_nfd "nfd-$1" "$1" nfd --config "$TMP/$1.nfd/nfd.conf"
	wait_until 30 nfd_has_route "$1" /localhost/nfd/rib
}

# ndnserve_start NAME NS PREFIX FILE [OPTION]...: ndnserve reads its file from standard input.
ndnserve_start() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	spawn_at_nfd "$1" "$2" bash -c 'exec ndnserve "${@:3}" "$1" <"$2"' ndnserve "${@:3}"
	wait_until 30 nfd_has_route "$2" "$3"
}
