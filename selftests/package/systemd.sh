#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs the installed unit under a real systemd, with its whole sandbox. It must be the only systemd,
# so this is for a virtual machine, and too slow for "make test":
#
#	scripts/vm.sh 6.1 selftests/package/systemd.sh
# shellcheck source=selftests/veth/common.sh
. "$(dirname "$0")/../veth/common.sh"
require systemctl curl
[[ $(findmnt --noheadings --output FSTYPE /) == *9p ]] || skip_all "needs scripts/vm.sh"

config=/run/prefix/etc/ndnxdp/ndnxdp.yaml
inside() { nsenter --target "$init" --all "$@"; }
service() { inside systemctl "$@" ndnxdp; }
installed() { inside /run/prefix/bin/ndnxdp "$@"; }
page() { in_ns a curl --silent --noproxy '*' "http://127.0.0.1:9463/$1" | grep -F "$2"; }
answers() { installed ping --count 3 --interval 100 /p; }

make --silent -C "$ROOT" --old-file=all install PREFIX=/run/prefix UNITDIR=/run/units
for target in sysinit basic; do echo '[Unit]' >"/run/units/$target.target"; done
printf '[Service]\nStandardOutput=append:/run/service.log\n' >>/run/units/ndnxdp.service
ln -s /run/service.log "$TMP/service.log"
mount -t tmpfs tmpfs /var/tmp
printf '%s\n' 'ports: [ab=n1]' 'cache: 1000' 'http: 9463' 'topology: "string:2"' 'node: n0' \
	'routes: [{prefix: /p, face: ab}]' >"$config"

ns_add a b
veth_add a ab b ba
start b ba
serve b /p
spawn systemd a unshare --pid --kill-child --mount-proc env container=test SYSTEMD_UNIT_PATH=/run/units \
	SYSTEMD_GENERATOR_PATH=/nowhere /lib/systemd/systemd --unit=basic.target
wait_until 60 test -S /run/systemd/private
read -r init _ <"/proc/${PIDS[systemd]}/task/${PIDS[systemd]}/children" || true
on_exit kill -KILL "$init"

check "the unit starts" service start
check "and is ready by then" answers
check "it has NFD's socket" test -S /run/nfd/nfd.sock
check "it serves its page" wait_until 60 page topology.svg '<svg'
pid=$(service show --value --property MainPID)
check_equal "it has four capabilities" 000000c000001800 \
	"$(inside sed -n 's/^CapEff:\t//p' "/proc/$pid/status")"
echo 'scheme: lce' >>"$config"
check "it reloads" service reload
check "with effect" page metrics 'scheme="lce"'
answers >/dev/null
stored=$(installed stats --json | jq .cs_entries)
check "it restarts" service restart
check_equal "with its cache" "$stored" "$(installed stats --json | jq .cs_entries)"
service kill --signal KILL
check "it comes back after kill -9" wait_until 120 prints 1 service show --value --property NRestarts
check "and forwards" wait_until 120 answers
check "it stops" service stop
check "the kernel goes on" test "$(xdp_id a ab)" != none
check "until ndnxdp stop" installed stop
check_equal "which detaches" none "$(xdp_id a ab)"
check "it starts again after that" service start
check "and forwards again" answers
stop systemd KILL || true
