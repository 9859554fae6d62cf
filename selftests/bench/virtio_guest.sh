#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The two guests of test_virtio.sh. They share only their links, so the load's guest says that it
# is done by one more Interest.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

# say LABEL COMMAND...: prints the command's JSON on one line.
say() { echo "$1 $("${@:2}" | jq -c .)"; }

# await COMMAND...: gives up as soon as the latest background process has ended.
await() {
	until "$@" >/dev/null 2>&1; do
		if ((SECONDS > 400)) || ! kill -0 $!; then
			echo "gave up waiting for: $*"
			exit 1
		fi
		sleep 0.5
	done
}

stats_show() { "$NDNXDP" stats --json | jq -e "$1"; }

router() {
	"$NDNXDP" run --cache 4096 --mode native eth0=load eth1=producer &
	await "$NDNXDP" route add /test eth1
	"$NDNXDP" route add /done eth1
	await stats_show '.faces[] | select(.name == "eth1") | .out.interests > 700'
	say faces "$NDNXDP" face list --json
	say stats "$NDNXDP" stats --json
}

# ask PREFIX: succeeds if a Nack comes.
ask() { { "$NDNXDP" bench consumer eth0 --json --prefix "$1" --count 1 --timeout 3 || true; } | jq -e '.nacked == 1'; }

load() {
	# The default, fq_codel, drops frames whenever the other guest stalls for a while.
	tc qdisc replace dev eth0 root pfifo limit 10000
	"$NDNXDP" bench producer eth1 --prefix /test --seconds 500 2> >(tee /tmp/producer.log) &
	await grep ready /tmp/producer.log
	await ask /nowhere
	say consumer "$NDNXDP" bench consumer eth0 --json --prefix /test --names 500 --count 2000 \
		--window 32 --timeout 20 --seconds 200
	# No more than a transmit ring holds, since XDP has no queue to ride out a stall.
	say pktgen scripts/pktgen.sh --json --prefix /test --count 200 --rate 500 \
		--threads 2 --timeout 20 eth0
	ip -json link show eth0 | jq -c '.[0].xdp // empty' | sed 's/^/left /'
	grep -hE '^(Running|Stopped): +[^ ]' /proc/net/pktgen/kpktgend_* | jq -R . | sed 's/^/left /' || true
	ask /done >/dev/null 2>&1 || true
}

echo booted
ip link set eth0 up
ip link set eth1 up
"$1"
