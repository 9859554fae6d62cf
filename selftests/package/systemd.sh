#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Usage: selftests/package/systemd.sh [SERIES]
#
# Runs the installed unit under a real systemd, with its whole sandbox. That takes a virtual machine
# with a Debian kernel of that series (6.1), and is too slow for "make test".
stage=${BUILD:-build}/systemd-stage
if [[ ${1:-} != --guest ]]; then
	cd "$(dirname "$0")/../.." && rm -rf "$stage" &&
		make --silent install DESTDIR="$stage" PREFIX=/run/prefix UNITDIR=/run/units &&
		VM_SECONDS=${VM_SECONDS:-900} exec scripts/vm.sh "${1:-6.1}" selftests/package/systemd.sh --guest
	exit
fi
# shellcheck source=selftests/veth/common.sh
. "$(dirname "$0")/../veth/common.sh"
require systemctl curl

config=/run/prefix/etc/ndnxdp/ndnxdp.yaml
inside() { nsenter --target "$init" --all "$@"; }
service() { inside systemctl "$@" ndnxdp; }
installed() { inside /run/prefix/bin/ndnxdp "$@"; }
page() { in_ns a curl --silent --noproxy '*' "http://127.0.0.1:9463/$1" | grep -F "$2"; }

answers() {
	local status=0
	spawn serve - nsenter --target "$init" --all /run/prefix/bin/ndnxdp serve /p "$config"
	wait_for_log serve serving && installed ping --count 3 --interval 100 /p || status=1
	stop serve || true
	return $status
}

cp -a "$stage"/run/* /run
for target in sysinit basic; do echo '[Unit]' >"/run/units/$target.target"; done
printf '[Service]\nTimeoutStartSec=600\nStandardOutput=append:/run/service.log\n' >>/run/units/ndnxdp.service
ln -s /run/service.log "$TMP/service.log"
mount -t tmpfs tmpfs /var/tmp
printf '%s\n' 'ports: [ab=n1]' 'cache: 1000' 'http: 9463' 'topology: "string:2"' 'node: n0' 'scheme: none' >"$config"

ns_add a
veth_add a ab a ba
spawn systemd a unshare --pid --kill-child --mount-proc env container=test SYSTEMD_UNIT_PATH=/run/units \
	SYSTEMD_GENERATOR_PATH=/nowhere /lib/systemd/systemd --unit=basic.target
wait_until 60 test -S /run/systemd/private
read -r init _ <"/proc/${PIDS[systemd]}/task/${PIDS[systemd]}/children" || true
on_exit kill -KILL "$init"

service start || die "the unit starts" "$(service status 2>&1)"
check "the unit starts, and is ready by then" answers
check "it has NFD's socket" test -S /run/nfd/nfd.sock
check "it serves its page" wait_until 60 page topology.svg '<svg'
pid=$(service show --value --property MainPID)
check_equal "it has four capabilities" 000000c000001800 \
	"$(inside sed -n 's/^CapEff:\t//p' "/proc/$pid/status")"
sed -i 's/scheme: none/scheme: lce/' "$config"
check "it reloads" service reload
check "with effect" page metrics 'scheme="lce"'
answers >/dev/null
check "it restarts" service restart
check_equal "with its cache" 3 "$(installed stats --json | jq .cs_entries)"
service kill --signal KILL
check "it comes back after kill -9" wait_until 120 prints 1 service show --value --property NRestarts
wait_until 600 prints active service is-active
check "and forwards" answers
check "it stops" service stop
check "the kernel goes on" test "$(xdp_id a ab)" != none
check "until ndnxdp stop" installed stop
check_equal "which detaches" none "$(xdp_id a ab)"
check "it starts again after that" service start
check "and forwards again" answers
stop systemd KILL || true
