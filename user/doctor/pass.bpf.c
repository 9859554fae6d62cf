// SPDX-License-Identifier: GPL-2.0-or-later
/* For the far end of a veth, which takes frames from XDP only while it runs a program itself. */
#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

SEC("xdp.frags")
int ndnxdp_pass(__attribute__((unused)) struct xdp_md *frame)
{
	return XDP_PASS;
}

char pass_license[] SEC("license") = "GPL";
