// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/apps/ping.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/apps/object.h"
#include "user/util/util.h"

#define PENDING_MAX 4096
#define NUMBER_TEXT_MAX 24

struct pinger {
	struct uplink *uplink;
	const struct ping_options *options;
	struct ping_result *result;
	struct span prefix;
	struct name_buf base;	       /* PREFIX/ping. */
	uint64_t first;		       /* Random, so that no cache answers. */
	uint64_t oldest, next;	       /* Counted from "first". */
	uint64_t sent_ns[PENDING_MAX]; /* 0 once it is settled. */
};

static void send_next(struct pinger *p)
{
	struct interest interest = { .must_be_fresh = true,
				     .has_lifetime = true,
				     .lifetime_ms = p->options->timeout_ms };
	char number[NUMBER_TEXT_MAX];
	struct name_buf name;

	snprintf(number, sizeof(number), "%" PRIu64, p->first + p->next);
	interest.name = object_name(&name, name_span(&p->base), TLV_GENERIC_COMPONENT,
				    span_of_text(number));
	p->sent_ns[p->next++ % PENDING_MAX] = monotonic_ns();
	uplink_express(p->uplink, &interest);
}

static void settle(struct pinger *p, uint64_t index, const char *outcome, const char *detail)
{
	p->sent_ns[index % PENDING_MAX] = 0;
	while (p->oldest < p->next && !p->sent_ns[p->oldest % PENDING_MAX])
		p->oldest++;
	if (p->options->silent)
		return;
	printf("%s from %s: seq=%" PRIu64 "%s\n", outcome, NAME_URI(p->prefix), p->first + index,
	       detail);
	fflush(stdout);
}

static bool is_pending(const struct pinger *p, struct span name, uint64_t *index)
{
	char number[NUMBER_TEXT_MAX] = "";
	struct tlv_element last;

	if (!object_suffix(name, name_span(&p->base), &name) || tlv_take(&name, &last) ||
	    last.value.len >= sizeof(number))
		return false;
	memcpy(number, last.value.data, last.value.len);
	if (parse_u64(number, p->first + p->oldest, p->first + p->next - 1, index))
		return false;
	*index -= p->first;
	return p->sent_ns[*index % PENDING_MAX];
}

static void on_reply(struct pinger *p, const struct message *reply)
{
	bool nack = reply->kind == MESSAGE_NACK;
	struct ping_result *result = p->result;
	char detail[64];
	uint64_t index;
	double rtt_ms;

	if (!is_pending(p, nack ? reply->interest.name : reply->data.name, &index))
		return;
	rtt_ms = (double)(monotonic_ns() - p->sent_ns[index % PENDING_MAX]) / NS_PER_MS;
	snprintf(detail, sizeof(detail), " time=%.3f ms%s%s", rtt_ms, nack ? " reason=" : "",
		 nack ? nack_reason_text(reply->link.nack_reason) : "");
	settle(p, index, nack ? "nack" : "content", detail);
	if (nack) {
		result->nacks++;
		return;
	}
	result->rtt_min_ms = result->received++ ? fmin(result->rtt_min_ms, rtt_ms) : rtt_ms;
	result->rtt_max_ms = fmax(result->rtt_max_ms, rtt_ms);
	result->rtt_sum_ms += rtt_ms;
}

static uint64_t next_expiry_ns(const struct pinger *p)
{
	if (p->oldest == p->next)
		return UPLINK_FOREVER;
	return p->sent_ns[p->oldest % PENDING_MAX] + p->options->timeout_ms * NS_PER_MS;
}

static int step(struct pinger *p, uint64_t count, uint64_t *send_ns)
{
	bool may_send = p->next < count && p->next - p->oldest < PENDING_MAX;
	bool sends_first = may_send && *send_ns < next_expiry_ns(p);
	struct message reply;
	int err = uplink_receive(p->uplink, sends_first ? *send_ns : next_expiry_ns(p), &reply);

	if (!err) {
		on_reply(p, &reply);
	} else if (err == -ETIME && sends_first) {
		*send_ns = monotonic_ns() + p->options->interval_ms * NS_PER_MS;
		send_next(p);
	} else if (err == -ETIME) {
		p->result->timeouts++;
		settle(p, p->oldest, "timeout", "");
	}
	return err == -ETIME ? 0 : err;
}

int ping_run(struct uplink *uplink, struct span prefix, const struct ping_options *options,
	     struct ping_result *result)
{
	struct pinger p = { uplink, options, result, prefix, .first = arc4random() + 1ULL };
	uint64_t count = options->count ?: UINT64_MAX, send_ns = 0;
	int err = 0;

	*result = (struct ping_result){ 0 };
	object_name(&p.base, prefix, TLV_GENERIC_COMPONENT, OBJECT_PING);
	while (!err && p.oldest < count)
		err = step(&p, count, &send_ns);
	return err == -EINTR ? 0 : err;
}
