// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/traffic.h"

#include <errno.h>
#include <linux/if_packet.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "user/bench/pause.h"
#include "user/bench/popularity.h"
#include "user/bench/results.h"
#include "user/net/link.h"
#include "user/util/log.h"

#define ZIPF_DRAWS (1 << 22)
#define ROUND_NS 500000000 /* Lost frames shrink the window until the next round. */

#define LATENCY_SAMPLES_MAX (1 << 20)

struct session {
	const struct traffic *traffic;
	struct generator generator;
	uint64_t start_ns, end_ns;
	double *latencies;
	size_t latency_count;
};

static int interface_find(const char *name, struct link_info *link)
{
	struct netlink netlink;
	int err = netlink_open(&netlink, NETLINK_ROUTE) ?: link_by_name(&netlink, name, link);

	netlink_close(&netlink);
	if (err)
		return fail(err, "cannot find the interface %s: %s; \"ip link\" lists them", name,
			    strerror(-err));
	if (!link->ethernet)
		return fail(-EINVAL, "%s is not an Ethernet interface; name one that is", name);
	if (!link->up)
		return fail(-ENETDOWN, "%s is down; bring it up with \"ip link set dev %s up\"",
			    name, name);
	if (link->xdp_program)
		return fail(-EBUSY, "%s already has an XDP program; use an interface that has none",
			    name);
	return 0;
}

/* Returns a socket that receives nothing, and keeps the interface in the group until it closes. */
static int group_join(uint32_t ifindex)
{
	struct packet_mreq group = { (int)ifindex, PACKET_MR_MULTICAST, ETH_ALEN, NDN_ETHER_GROUP };
	int fd = socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0);

	if (fd >= 0 && !setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &group, sizeof(group)))
		return fd;
	log_error("cannot join the NDN multicast group: %s", strerror(errno));
	if (fd >= 0)
		close(fd);
	return -EIO;
}

static int demand_set(struct session *s)
{
	const struct traffic *traffic = s->traffic;

	if (!traffic->zipf) {
		generator_demand(&s->generator, traffic->names ? BENCH_CYCLE : BENCH_FRESH,
				 traffic->names);
		return 0;
	}
	generator_demand(&s->generator, BENCH_LISTED, ZIPF_DRAWS);
	return popularity_zipf(s->generator.list, ZIPF_DRAWS, traffic->names, traffic->zipf, 1);
}

static struct bench_counts counts_of(const struct session *s)
{
	struct bench_counts counts = { 0 };

	generator_count(&s->generator, &counts);
	return counts;
}

static uint64_t unanswered(const struct bench_counts *counts)
{
	return counts->sent - MIN(counts->answered + counts->nacked, counts->sent);
}

/* Waits for the replies to one round. Returns whether the session may go on. */
static bool round_await(struct session *s, uint64_t lost_before)
{
	uint64_t moved_ns = monotonic_ns(), seen = 0;
	bool go_on = true;

	while ((double)(monotonic_ns() - moved_ns) < s->traffic->timeout_s * 1e9) {
		struct bench_counts counts;

		if (!go_on)
			usleep(1000);
		else if (pause_ms(1) || monotonic_ns() > s->end_ns)
			go_on = false;
		if (!go_on)
			generator_halt(&s->generator);
		counts = counts_of(s);
		if (unanswered(&counts) <= lost_before)
			break;
		if (counts.answered + counts.nacked != seen)
			moved_ns = monotonic_ns();
		seen = counts.answered + counts.nacked;
	}
	generator_halt(&s->generator);
	return go_on;
}

static void latencies_keep(struct session *s)
{
	const volatile struct bench_state *state = s->generator.state;

	for (uint32_t i = 0; i < state->sample_count && s->latency_count < LATENCY_SAMPLES_MAX; i++)
		s->latencies[s->latency_count++] = (double)state->samples[i];
}

static int consume(struct session *s)
{
	const struct traffic *traffic = s->traffic;
	struct bench_counts counts = { 0 };
	bool go_on = true;

	s->latencies = calloc(LATENCY_SAMPLES_MAX, sizeof(*s->latencies));
	if (!s->latencies)
		return fail(-ENOMEM, "out of memory for samples");
	for (; go_on && counts.sent < traffic->count; counts = counts_of(s)) {
		int err = generator_launch(
			&s->generator,
			&(struct generator_round){ .count = traffic->count - counts.sent,
						   .duration_ns = ROUND_NS,
						   .window = traffic->window,
						   .latency = traffic->latency });

		if (err)
			return err;
		go_on = round_await(s, unanswered(&counts));
		if (traffic->latency)
			latencies_keep(s);
	}
	return 0;
}

/* The programs need nothing from us. */
static void stand_by(const struct session *s)
{
	while (monotonic_ns() < s->end_ns && counts_of(s).produced < s->traffic->count &&
	       !pause_ms(10))
		;
}

static json_t *summary_make(struct session *s, enum generator_role role)
{
	const struct pattern *pattern = &s->traffic->pattern;
	double ns = (double)(monotonic_ns() - s->start_ns);
	struct bench_counts counts = counts_of(s);
	uint32_t len = counts.answered ? counts.bytes / counts.answered : 0;
	uint32_t framing = howmany(len, pattern->link.mtu) *
			   (pattern_header_len(pattern) + GENERATOR_WIRE_OVERHEAD);
	json_t *summary;

	if (role == GENERATOR_PRODUCER)
		return json_pack("{sI}", "produced", counts.produced);
	summary = json_pack("{sI sI sI sI}", "sent", counts.sent, "answered", counts.answered,
			    "nacked", counts.nacked, "unanswered", (json_int_t)unanswered(&counts));
	if (role == GENERATOR_CONSUMER && counts.answered)
		json_object_update_new(summary, results_throughput(ns / (double)counts.answered,
								   len, len + framing));
	if (s->latency_count)
		json_object_update_new(
			summary,
			json_pack("{sf sf sf}", "p50_us",
				  measure_quantile(s->latencies, s->latency_count, 0.5) / 1000,
				  "p99_us",
				  measure_quantile(s->latencies, s->latency_count, 0.99) / 1000,
				  "p99_9_us",
				  measure_quantile(s->latencies, s->latency_count, 0.999) / 1000));
	return summary;
}

static int session_run(struct session *s, enum generator_role role, const char *interface)
{
	s->generator.state->produce_limit = s->traffic->count;
	s->start_ns = monotonic_ns();
	s->end_ns = s->start_ns + (uint64_t)(s->traffic->seconds * 1e9);
	if (role == GENERATOR_CONSUMER)
		return consume(s);
	if (role == GENERATOR_PKTGEN)
		log_info("ready for pktgen frames of %u bytes on %s", s->generator.interest_len,
			 interface);
	else
		log_info("ready to answer on %s", interface);
	stand_by(s);
	if (role == GENERATOR_PKTGEN)
		round_await(s, 0);
	return 0;
}

int traffic_play(struct traffic *traffic, enum generator_role role, const char *interface,
		 json_t **summary)
{
	struct generator_setup setup = { .pattern = &traffic->pattern,
					 .list_len = traffic->zipf ? ZIPF_DRAWS : 0 };
	struct session session = { .traffic = traffic };
	struct link_info link;
	int group, err = interface_find(interface, &link) ?: kernel_check() ?: pause_init();

	group = err ?: group_join(link.ifindex);
	if (group < 0)
		return group;
	memcpy(traffic->pattern.link.local_mac, link.mac, ETH_ALEN);
	traffic->pattern.link.mtu = link.mtu;
	setup.ifindex[role] = link.ifindex;
	if (role == GENERATOR_PKTGEN)
		setup.ifindex[GENERATOR_CONSUMER] = link.ifindex;
	err = generator_open(&session.generator, &setup) ?: demand_set(&session) ?:
		session_run(&session, role, interface);
	if (!err)
		*summary = summary_make(&session, role);
	generator_close(&session.generator);
	free(session.latencies);
	close(group);
	return err;
}
