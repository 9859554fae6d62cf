// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/rig.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "selftests/support/advice.h"
#include "selftests/support/packet_text.h"
#include "selftests/support/rig_kernel.h"
#include "user/datapath/fib_table.h"
#include "user/datapath/rescue.h"
#include "user/datapath/scheme.h"
#include "user/datapath/stats.h"
#include "user/util/util.h"

#define CENTRALITY_MAX 1000

struct rig rig;

static const struct {
	const char *prefix;
	struct ndn_route route;
} routes[] = {
	{ "/a", { { UP }, 1, 0 } },
	{ "/a/longer", { { BACKUP }, 1, 0 } },
	{ "/two", { { UP, BACKUP }, 2, 0 } },
	{ "/all", { { UP, BACKUP, APP }, 3, NDN_ROUTE_MULTICAST } },
	{ "/lan", { { LAN }, 1, 0 } },
	{ "/east", { { EAST }, 1, 0 } },
	{ "/jumbo", { { JUMBO }, 1, 0 } },
	{ "/udp4", { { UDP4 }, 1, 0 } },
	{ "/udp6", { { UDP6 }, 1, 0 } },
	{ "/app", { { APP }, 1, 0 } },
	{ "/origin", { { APP }, 1, NDN_ROUTE_ORIGIN } },
	{ "/localhost", { { UP, APP }, 2, 0 } },
	{ "/localhop", { { UP, APP }, 2, 0 } },
};

struct tables *rig_host_tables(void)
{
	return &rig.host.tables;
}

struct tables *rig_kernel_tables(void)
{
	return &rig.kernel.tables;
}

void rig_open(const struct table_sizes *sizes)
{
	rig.sizes = *sizes;
	rig.has_kernel = !geteuid();
	for (int port = 0; port < RIG_PORTS; port++)
		rig.ifindexes[port] = 2 + port;
	assert_int_equal(host_router_init(&rig.host, sizes, 1), 0);
	if (rig.has_kernel)
		rig_kernel_open();
}

void rig_close(void)
{
	host_router_free(&rig.host);
	if (rig.has_kernel)
		rig_kernel_close();
}

void rig_test_has_kernel(void **state)
{
	if (!rig.has_kernel) {
		print_message("needs root; the other cases ran on the host build alone\n");
		skip();
	}
	assert_true(rig.kernel.xdp_fd > 0 && rig.kernel.tc_fd > 0);
}

static int port_of(enum rig_face slot)
{
	if (slot <= JUMBO)
		return (int)slot - LAN;
	if (slot == UP || slot == BACKUP)
		return WEST - LAN;
	if (slot == APP || slot == APP2)
		return RIG_PORTS - 1;
	return slot == UDP6 ? EAST - LAN : 0;
}

static struct face_spec face_describe(enum rig_face slot)
{
	struct face_spec face = {
		.kind = slot <= JUMBO ? NDN_FACE_PORT : NDN_FACE_ETHER,
		.id = 1000 + slot,
		.flags = NDN_FACE_UP,
		.link_flags = rig.tc_only ? 0 : NDN_LINK_XDP | NDN_LINK_REDIRECT,
		.ifindex = rig.ifindexes[port_of(slot)],
		.mtu = slot == JUMBO ? 9000 : 1500,
		.local_mac = { 2, 0, 0, 0, 0, port_of(slot) },
		.remote_mac = { 2, 0, 0, 0, 1, slot },
		.local_ip = { 192, 0, 2, 1, [15] = 1 },
		.remote_ip = { 192, 0, 2, 2, [15] = 2 },
		.local_port = htons(NDN_UDP_PORT),
		.remote_port = htons(40000),
	};

	if (slot <= JUMBO)
		face.flags |= slot == LAN ? NDN_FACE_MULTI_ACCESS : NDN_FACE_NEIGHBOUR;
	if (slot == UDP4 || slot == UDP6)
		face.kind = slot == UDP4 ? NDN_FACE_UDP4 : NDN_FACE_UDP6;
	if (slot == APP || slot == APP2) {
		face.kind = NDN_FACE_HOSTED;
		face.flags |= NDN_FACE_LOCAL;
	}
	return face;
}

void rig_face_update(enum rig_face face)
{
	RIG_EACH(tables, face_table_set(tables, face, &rig.faces[face]));
}

static void route_set(struct tables *tables, const char *prefix, const struct ndn_route *route)
{
	struct fib_table *fib = fib_table_open(tables, false);
	struct name_buf name;

	assert_int_equal(name_from_uri(&name, prefix), 0);
	assert_int_equal(fib_table_set(fib, name.data, name.len, route), 0);
	fib_table_close(fib);
}

void rig_route(const char *prefix, struct ndn_route route)
{
	RIG_EACH(tables, route_set(tables, prefix, &route));
}

void rig_scheme(const char *scheme, uint64_t centrality)
{
	struct ndn_policy policy = { .centrality = centrality,
				     .centrality_max = CENTRALITY_MAX,
				     .module = 2 };

	assert_int_equal(scheme_parse(scheme, &policy), 0);
	RIG_EACH(tables, tables->settings->policy = policy);
	if (scheme_cooperates(&policy))
		advice_start();
}

static void rescue_set(struct tables *tables, const char *text, uint32_t floods_per_second)
{
	struct ndn_rescue rescue = { 0 };

	assert_int_equal(rescue_parse(text, &rescue), 0);
	rescue_set_flood_rate(&rescue, floods_per_second);
	rescue_add_prefix(&rescue, tables, SPAN_LITERAL("\010\004east"));
	rescue_add_prefix(&rescue, tables, SPAN_LITERAL("\010\004lost"));
	tables->settings->rescue = rescue;
}

void rig_rescue(const char *rescue, uint32_t floods_per_second)
{
	RIG_EACH(tables, rescue_set(tables, rescue, floods_per_second));
}

void rig_wait_ms(uint64_t ms)
{
	RIG_EACH(tables, tables->settings->clock_ns += ms * 1000000);
}

static void tables_reset(struct tables *tables)
{
	tables_cells_clear(tables);
#define TABLE_ZERO(name, type) memset(tables->name, 0, tables->name##_count * sizeof(type));
	NDN_TABLES(TABLE_ZERO)
	assert_int_equal(tables_init(tables, &rig.sizes, 1), 0);
	tables->settings->clock_ns = RIG_START_NS;
	face_table_set_host(tables, rig.ifindexes[RIG_PORTS - 1]);
}

void rig_reset(bool tc_only)
{
	rig.tc_only = tc_only;
	RIG_EACH(tables, tables_reset(tables));
	memset(&rig.host.counters, 0, sizeof(rig.host.counters));
	if (rig.has_kernel)
		rig_kernel_reset();
	for (int slot = LAN; slot < RIG_FACES; slot++) {
		rig.faces[slot] = face_describe(slot);
		rig_face_update(slot);
	}
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++)
		rig_route(routes[i].prefix, routes[i].route);
}

static void host_sent(void *context, uint32_t ifindex, const uint8_t *bytes, uint32_t len)
{
	struct rig_frames *sent = context;
	struct test_frame *frame = &sent->frames[sent->count++];

	assert_in_range(sent->count, 1, RIG_SENT_MAX);
	frame->ifindex = ifindex;
	frame->len = len;
	memcpy(frame->bytes, bytes, len);
}

static bool frames_hold(const struct rig_frames *sent, const struct test_frame *frame)
{
	for (const struct test_frame *f = sent->frames; f < sent->frames + sent->count; f++)
		if (f->ifindex == frame->ifindex && f->len == frame->len &&
		    !memcmp(f->bytes, frame->bytes, f->len))
			return true;
	return false;
}

static void counters_compare(void)
{
	const __u64 *host = rig.host.counters.value;
	struct ndn_counters kernel;

	assert_int_equal(kernel_counters(&rig.kernel, &kernel), 0);
	for (int i = 0; i < NDN_REASON_COUNT; i++)
		kernel.value[i] -= rig.counted_before.value[i];
	kernel.value[NDN_BY_TC] += kernel.value[NDN_BY_XDP];
	for (int i = 0; i < NDN_REASON_COUNT; i++)
		if (i != NDN_BY_XDP && kernel.value[i] != host[i])
			fail_msg("%s is %llu in the kernel and %llu on the host", counter_name(i),
				 kernel.value[i], host[i]);
}

enum ndn_reason rig_inject(const struct test_frame *frame)
{
	static struct rig_frames by_kernel;
	enum ndn_reason outcome;

	rig.sent.count = 0;
	outcome = host_receive(&rig.host, frame->ifindex, frame->bytes, frame->len, host_sent,
			       &rig.sent);
	if (!rig.has_kernel)
		return outcome;
	assert_int_equal(rig_kernel_inject(frame, &by_kernel), outcome == NDN_PASS);
	counters_compare();
	assert_int_equal(by_kernel.count, rig.sent.count);
	for (unsigned int i = 0; i < rig.sent.count; i++)
		assert_true(frames_hold(&by_kernel, &rig.sent.frames[i]));
	return outcome;
}

void rig_frame(struct test_frame *frame, enum rig_face face, enum frame_direction direction,
	       const char *text)
{
	uint8_t bytes[FRAME_ROOM - NDN_LINK_HEADER_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);

	packet_from_text(&w, text);
	frame_build(frame, &rig.faces[face], face, direction, tlv_written(&w));
}

enum ndn_reason rig_send(enum rig_face face, const char *text)
{
	struct test_frame frame;

	rig_frame(&frame, face, FRAME_TO_ROUTER, text);
	return rig_inject(&frame);
}

bool rig_has_sent(enum rig_face face, const char *text)
{
	struct test_frame frame;

	rig_frame(&frame, face, FRAME_FROM_ROUTER, text);
	return frames_hold(&rig.sent, &frame);
}

struct message rig_first_sent(void)
{
	const struct test_frame *frame = &rig.sent.frames[0];
	struct message sent;

	assert_int_not_equal(rig.sent.count, 0);
	assert_int_equal(
		message_decode((struct span){ frame->bytes + ETH_HLEN, frame->len - ETH_HLEN },
			       &sent),
		0);
	return sent;
}

enum ndn_reason rig_send_numbered(enum rig_face face, const char *format, int number)
{
	char text[128];

	snprintf(text, sizeof(text), format, number);
	return rig_send(face, text);
}
