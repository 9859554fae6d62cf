#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs a command as root on one of Debian's kernels under QEMU, and exits with its status.
#
#   scripts/vm.sh SERIES COMMAND...        for example: scripts/vm.sh 6.1 uname -r
#
# The guest sees this machine's files read-only, has its own /tmp and /run, and has no network
# unless VM_QEMU_ARGS gives it one. VM_SECONDS limits the run.
set -euo pipefail

cache=${VM_CACHE:-/var/cache/ndnxdp-vm}
modules=(
	'drivers/net/veth' 'drivers/net/tun' 'drivers/net/virtio_net' 'drivers/net/net_failover'
	'drivers/virtio/' 'fs/9p/' 'fs/netfs/' 'fs/fscache/' 'net/9p/' 'net/802' 'net/llc/llc.'
	'net/core/' 'net/sched/sch_ingress' 'net/sched/cls_bpf' 'net/sched/cls_u32' 'lib/dim/'
	'net/bridge/bridge.'
)

die() {
	echo "vm.sh: $*" >&2
	exit 1
}

newest_package() {
	apt-cache search --names-only "^linux-image-${1//./\\.}\.[0-9]+(-[0-9]+|\+deb[0-9]+)-amd64$" |
		cut -d' ' -f1 | sort -V | tail -n 1
}

# Unpacks the package rather than installing it, which would touch this machine's boot loader.
kernel_prepare() {
	local package root=$scratch/root

	package=$(newest_package "$series")
	[ -n "$package" ] || { apt-get update -qq && package=$(newest_package "$series"); }
	[ -n "$package" ] || die "apt knows no Debian kernel of series $series for amd64"
	(cd "$scratch" && apt-get download -qq -o APT::Sandbox::User=root "$package")
	mkdir -p "$root/bin" "$root/sbin"
	dpkg-deb --fsys-tarfile "$scratch"/*.deb >"$scratch/files.tar"
	tar -tf "$scratch/files.tar" | grep -v '/$' |
		grep -F -f <(printf '/kernel/%s\n' "${modules[@]}" && printf '%s\n' /vmlinuz /modules.) |
		tar -xf "$scratch/files.tar" -C "$root" --transform 's,^\./usr/,./,' -T -
	find "$root" -name '*.ko.xz' -exec xz -d {} +
	depmod -b "$root" "$(ls "$root/lib/modules")"
	cp "$(command -v busybox)" "$root/bin/busybox"
	ln -s ../bin/busybox "$root/sbin/modprobe"
	mkdir -p "$cache/$series"
	mv "$root"/boot/vmlinuz-* "$cache/$series/vmlinuz"
	(cd "$root" && find . | cpio --quiet -o -H newc) >"$scratch/base.cpio"
	mv "$scratch/base.cpio" "$cache/$series/base.cpio"
}

# The guest's first process. Output goes to the second serial port, apart from the kernel's.
write_init() {
	cat <<-EOF
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		mkdir -p /host /plain /proc /dev
		mount -t proc proc /proc
		mount -t devtmpfs dev /dev
		for module in virtio_pci 9pnet_virtio 9p tun veth ${VM_MODULES:-}; do modprobe \$module; done
		mount -t 9p -o ro,trans=virtio,version=9p2000.L,cache=loose,msize=262144 host /host
		mount --bind /host /plain
		mount -t proc proc /host/proc
		mount -t sysfs sys /host/sys
		mount -t devtmpfs dev /host/dev
		ln -s /proc/self/fd /dev/fd
		ln -s fd/0 /dev/stdin && ln -s fd/1 /dev/stdout && ln -s fd/2 /dev/stderr
		for folder in tmp run; do mount -t tmpfs tmpfs /host/\$folder; done
		here=\$(cat /here)
		mkdir -p "/host\$here"
		mount --bind "/plain\$here" "/host\$here"
		cp /command /host/run/vm-command
		stty -F /dev/ttyS1 raw
		cd /host && mount --move . /
		chroot . /bin/bash /run/vm-command >/dev/ttyS1 2>&1 </dev/null
		echo "vm-status \$?"
		sleep 0.1
		poweroff -f
	EOF
}

[ $# -ge 2 ] || die "usage: scripts/vm.sh SERIES COMMAND..."
series=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$cache"
{
	flock 9
	[ -f "$cache/$series/base.cpio" ] || kernel_prepare
} 9>"$cache/$series.lock"

mkdir "$scratch/job"
write_init >"$scratch/job/init"
chmod +x "$scratch/job/init"
echo "$PWD" >"$scratch/job/here"
{
	printf 'export PATH=%q HOME=/tmp\ncd %q &&' "$PATH" "$PWD"
	printf ' %q' "$@"
} >"$scratch/job/command"
(cat "$cache/$series/base.cpio" && cd "$scratch/job" && find . | cpio --quiet -o -H newc) \
	>"$scratch/initrd"

# An old CPU and fixed addresses are the quickest to emulate.
read -ra extra <<<"${VM_QEMU_ARGS:--nic none}"
timeout --foreground "${VM_SECONDS:-300}" qemu-system-x86_64 -cpu Nehalem -smp "${VM_CPUS:-2}" \
	-m 2048 -nodefaults -display none -no-reboot "${extra[@]}" \
	-serial "file:$scratch/console" -serial stdio \
	-virtfs local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap \
	-kernel "$cache/$series/vmlinuz" -initrd "$scratch/initrd" \
	-append 'console=ttyS0 quiet panic=-1 mitigations=off no_timer_check norandmaps' \
	</dev/null || true

status=$(sed -n 's/^vm-status \([0-9]*\).*/\1/p' "$scratch/console")
if [ -z "$status" ] || grep -qE 'WARNING: CPU|BUG:|Oops' "$scratch/console"; then
	tail -n 60 "$scratch/console" >&2
	die "Linux $series did not finish the command cleanly"
fi
exit "$status"
