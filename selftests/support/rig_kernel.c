// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/rig_kernel.h"

#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <linux/pkt_cls.h>
#include <net/if.h>
#include <sched.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A TC test run takes less than a page. Longer frames are written to the tap. */
#define TEST_RUN_MAX 3000

static void ipv6_disable(void)
{
	int fd = open("/proc/sys/net/ipv6/conf/default/disable_ipv6", O_WRONLY);

	if (fd >= 0) {
		assert_int_equal(write(fd, "1", 1), 1);
		close(fd);
	}
}

static void tap_open(int port)
{
	struct ifreq request = { .ifr_flags = IFF_TAP | IFF_NO_PI };
	LIBBPF_OPTS(bpf_tc_hook, hook, .attach_point = BPF_TC_INGRESS);
	LIBBPF_OPTS(bpf_tc_opts, filter, .prog_fd = rig.kernel.tc_fd);
	int control = socket(AF_INET, SOCK_DGRAM, 0);

	rig.taps[port] = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
	assert_int_equal(ioctl(rig.taps[port], TUNSETIFF, &request), 0);
	request.ifr_mtu = FRAME_ROOM;
	assert_int_equal(ioctl(control, SIOCSIFMTU, &request), 0);
	request.ifr_flags = IFF_UP;
	assert_int_equal(ioctl(control, SIOCSIFFLAGS, &request), 0);
	close(control);
	rig.ifindexes[port] = if_nametoindex(request.ifr_name);
	hook.ifindex = (int)rig.ifindexes[port];
	assert_int_equal(bpf_tc_hook_create(&hook), 0);
	assert_int_equal(bpf_tc_attach(&hook, &filter), 0);
}

void rig_kernel_open(void)
{
	assert_int_equal(unshare(CLONE_NEWNET), 0);
	ipv6_disable();
	assert_int_equal(kernel_load(&rig.kernel, &rig.sizes, 1), 0);
	for (int port = 0; port < RIG_PORTS; port++)
		tap_open(port);
}

void rig_kernel_close(void)
{
	for (int port = 0; port < RIG_PORTS; port++)
		close(rig.taps[port]);
	kernel_close(&rig.kernel);
}

void rig_kernel_reset(void)
{
	int cells = kernel_map_fd(&rig.kernel, "ndn_cs_cells");
	uint32_t key;

	while (!bpf_map_get_next_key(cells, NULL, &key))
		assert_int_equal(bpf_map_delete_elem(cells, &key), 0);
	assert_int_equal(kernel_counters(&rig.kernel, &rig.counted_before), 0);
}

/* A test run does not tell where it would redirect to, but each port has its own address. */
static uint32_t redirect_target(const struct test_frame *frame)
{
	for (int port = LAN; port <= JUMBO; port++)
		if (!memcmp(frame->bytes + ETH_ALEN, rig.faces[port].local_mac, ETH_ALEN))
			return rig.faces[port].ifindex;
	return 0;
}

static uint32_t xdp_run(const struct test_frame *frame, struct rig_frames *sent)
{
	struct xdp_md context = { .data_end = frame->len, .ingress_ifindex = frame->ifindex };
	struct test_frame *out = &sent->frames[0];
	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = frame->bytes, .data_size_in = frame->len,
		    .data_out = out->bytes, .data_size_out = FRAME_ROOM, .ctx_in = &context,
		    .ctx_size_in = sizeof(context));

	assert_int_equal(bpf_prog_test_run_opts(rig.kernel.xdp_fd, &run), 0);
	out->len = run.data_size_out;
	if (run.retval == XDP_PASS) {
		assert_int_equal(out->len, frame->len);
		assert_memory_equal(out->bytes, frame->bytes, frame->len);
	} else if (run.retval != XDP_DROP) {
		out->ifindex = redirect_target(out);
		assert_int_equal(run.retval,
				 out->ifindex == frame->ifindex ? XDP_TX : XDP_REDIRECT);
		sent->count = 1;
	}
	return run.retval;
}

static bool tc_run(const struct test_frame *frame)
{
	struct __sk_buff context = { .ifindex = frame->ifindex };
	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = frame->bytes, .data_size_in = frame->len,
		    .ctx_in = &context, .ctx_size_in = sizeof(context));

	assert_int_equal(bpf_prog_test_run_opts(rig.kernel.tc_fd, &run), 0);
	return (int)run.retval == TC_ACT_UNSPEC;
}

/* Newer kernels refuse a TC test run with a cut IP header. */
static bool tc_can_test_run(const struct test_frame *frame)
{
	return frame->len <= TEST_RUN_MAX && frame->len >= ETH_ZLEN;
}

static bool tap_write(const struct test_frame *frame)
{
	struct ndn_counters before, after;

	assert_int_equal(kernel_counters(&rig.kernel, &before), 0);
	for (int port = 0; port < RIG_PORTS; port++)
		if (rig.ifindexes[port] == frame->ifindex)
			assert_int_equal(write(rig.taps[port], frame->bytes, frame->len),
					 frame->len);
	assert_int_equal(kernel_counters(&rig.kernel, &after), 0);
	return before.value[NDN_BY_TC] == after.value[NDN_BY_TC];
}

static void taps_read(struct rig_frames *sent)
{
	for (int port = 0; port < RIG_PORTS; port++) {
		while (sent->count < RIG_SENT_MAX) {
			struct test_frame *out = &sent->frames[sent->count];
			ssize_t len = read(rig.taps[port], out->bytes, FRAME_ROOM);

			if (len < 0)
				break;
			out->len = len;
			out->ifindex = rig.ifindexes[port];
			sent->count++;
		}
	}
}

bool rig_kernel_inject(const struct test_frame *frame, struct rig_frames *sent)
{
	bool passed;

	sent->count = 0;
	rig.by_xdp =
		frame->ifindex != rig.ifindexes[RIG_PORTS - 1] && xdp_run(frame, sent) != XDP_PASS;
	if (rig.by_xdp)
		return false;
	passed = tc_can_test_run(frame) ? tc_run(frame) : tap_write(frame);
	taps_read(sent);
	return passed;
}
