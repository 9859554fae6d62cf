#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Makes the kernel's pktgen send valid Interests, and counts the replies.
#
# pktgen cannot set a payload. It sends through the interface's TC egress hook here, where
# "ndnxdp bench pktgen" overwrites each of its frames.
set -euo pipefail

usage() {
	cat <<-EOF
		Usage: pktgen.sh [OPTION]... IFACE
		  --prefix PREFIX  names are this and an id (default /example/benchmark/data)
		  --names N        ask for this many names in turn (default: none comes twice)
		  --rate N         Interests a second, over all threads (default 10000; 0: no limit)
		  --threads N      pktgen threads, on the first N CPUs (default 1)
		  --count N        stop after this many Interests (default 100000)
		  --seconds N      or after this time (default 60)
		  --json           print the counts as JSON
		These go to "ndnxdp bench pktgen": --zipf, --timeout, --to-mac, --from-ip and --to-ip.
		\$NDNXDP names that program, if it is neither in build/ nor on PATH.
	EOF
}

die() {
	echo "pktgen.sh: $1" >&2
	exit "${2:-1}"
}

options_read() {
	while (($#)); do
		case $1 in
		--help | -h) usage && exit ;;
		--json) passed+=("$1") ;;
		--*=*) set -- '' "${1%%=*}" "${1#*=}" "${@:2}" ;;
		--rate | --threads | --count | --seconds)
			[[ ${2:-} =~ ^(0|[1-9][0-9]{0,14})$ ]] || die "$1 needs a whole number" 2
			printf -v "${1#--}" %s "$2"
			shift
			;;
		--prefix | --names | --zipf | --timeout | --to-mac | --from-ip | --to-ip)
			(($# > 1)) || die "$1 needs a value" 2
			passed+=("$1=$2")
			shift
			;;
		-*) die "unknown option $1; see --help" 2 ;;
		*)
			[[ ! $interface ]] || die "name one interface only" 2
			interface=$1
			;;
		esac
		shift
	done
	[[ $interface ]] || die "name an interface; see --help" 2
	((threads && seconds)) || die "--threads and --seconds must be at least 1" 2
	# To pktgen, a count of 0 is no limit.
	((count >= threads && (!rate || rate >= threads))) ||
		die "--count and --rate must be at least --threads" 2
}

# pktgen reports most faults in the file that was written, and not by an error.
pg() {
	echo "$2" >"$proc/$1" || die "pktgen refused \"$2\""
	grep -q '^Result: OK' "$proc/$1" || die "pktgen refused \"$2\": $(grep ^Result "$proc/$1")"
}

pktgen_check() {
	((EUID == 0)) || die "pktgen needs root; run this with sudo"
	[[ -d $proc ]] || modprobe pktgen 2>/dev/null || true
	[[ -d $proc ]] || die "this kernel has no pktgen; it needs CONFIG_NET_PKTGEN"
	[[ -e $proc/kpktgend_$((threads - 1)) ]] || die "there are fewer CPUs than $threads threads"
	# Starting pktgen starts every device that it has.
	! grep -qE '^(Running|Stopped): +[^ ]' "$proc"/kpktgend_* ||
		die "pktgen is already set up for something else; \"echo reset >$proc/pgctrl\" clears it"
}

# Sets $frame_bytes.
rewriter_start() {
	"$ndnxdp" bench pktgen --seconds $((seconds + 60)) "${passed[@]}" -- "$interface" 2>"$log" &
	rewriter=$!
	until frame_bytes=$(grep -Po 'ready for pktgen frames of \K[0-9]+' "$log"); do
		if ! kill -0 "$rewriter" 2>/dev/null; then
			cat "$log" >&2
			wait "$rewriter"
			exit 1
		fi
		sleep 0.05
	done
}

# share TOTAL THREAD
share() { echo $(($1 / threads + ($2 < $1 % threads))); }

thread_add() {
	local device=$interface@$1

	added+=("$1")
	pg "kpktgend_$1" "add_device $device"
	pg "$device" "xmit_mode queue_xmit"
	pg "$device" "flag NO_TIMESTAMP"
	pg "$device" "pkt_size $frame_bytes"
	pg "$device" "count $(share "$count" "$1")"
	((!rate)) || pg "$device" "ratep $(share "$rate" "$1")"
}

# pktgen stops first, so that none of its own frames gets out.
clean_up() {
	local thread

	for thread in "${added[@]}"; do echo rem_device_all >"$proc/kpktgend_$thread"; done
	if [[ $rewriter ]] && kill "$rewriter" 2>/dev/null; then wait "$rewriter"; fi
	rm -f "$log"
}

proc=/proc/net/pktgen
interface='' rewriter='' rate=10000 threads=1 count=100000 seconds=60
passed=() added=()
ndnxdp=${NDNXDP:-$(dirname "$0")/../build/ndnxdp}
[[ ${NDNXDP:-} || -x $ndnxdp ]] || ndnxdp=ndnxdp

options_read "$@"
pktgen_check
log=$(mktemp)
trap clean_up EXIT
rewriter_start
for ((thread = 0; thread < threads; thread++)); do thread_add $thread; done
# The write returns when pktgen has finished, and a signal stops it sooner.
timeout --foreground "$seconds" tee "$proc/pgctrl" <<<start >/dev/null || (($? == 124))
