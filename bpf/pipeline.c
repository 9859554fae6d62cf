// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/pipeline.h"

#include "bpf/checksum.h"
#include "bpf/name.h"
#include "bpf/parse.h"
#include "bpf/policy/policy.h"
#include "bpf/receive.h"
#include "bpf/rescue/rescue.h"

#include "maps/reports.h"
#include "maps/sketch.h"

/* Verifying the datagram has summed the body too: take the link headers away. */
static __always_inline void body_sum_derive(struct work *w)
{
	struct packet *packet = &w->packet;
	__u16 headers;

	packet->body_sum = packet->payload_sum;
	if (packet->body.at == packet->payload.at)
		return;
	headers = checksum_range(w, packet->payload.at, packet->body.at);
	packet->body_sum = checksum_shift(checksum_fold(packet->payload_sum + (__u16)~headers),
					  packet->body.at - packet->payload.at);
}

static __always_inline enum ndn_reason parse_layers(struct work *w)
{
	enum ndn_reason reason = w->packet.over_udp ? receive_verify(w) : NDN_OK;
	__u32 at = 0;

	if (!reason)
		reason = parse_link(w, &at);
	if (!reason)
		reason = name_scan(w, at, w->packet.body.end);
	if (reason)
		return reason;
	return w->packet.kind == NDN_DATA ? parse_data(w) : parse_interest(w);
}

NDN_GLOBAL int pipeline_parse(struct work *w)
{
	enum ndn_reason reason;

	if (!w)
		return NDN_INTERNAL;
	reason = parse_layers(w);
	if (reason)
		return reason;
	w->packet.parsed = true;
	w->packet.out_kind = w->packet.kind;
	if (w->packet.scope == SCOPE_LOCALHOST && !(w->packet.face_flags & NDN_FACE_LOCAL))
		return NDN_SCOPE;
	if (w->packet.has_mark || w->packet.leader_count)
		policy_clamp(w);
	if (w->packet.payload_sum)
		body_sum_derive(w);
	return NDN_OK;
}

/* These wait until the packet can no longer be deferred, so that they happen once. */
static __always_inline void pipeline_learn(struct work *w, const struct ndn_settings *settings,
					   __u32 outcome)
{
	if (policy_counts_demand(&settings->policy) &&
	    (outcome == NDN_CS_HIT || w->packet.cs_missed)) {
		if (policy_sketches(&settings->policy, &w->packet))
			sketch_count(w);
		if (policy_cooperates(&settings->policy) && report_is_due(&w->packet))
			report_request(w);
	}
	if (settings->rescue.mode >= NDN_RESCUE_SIT && w->packet.out_kind == NDN_DATA &&
	    w->packet.outputs && !w->packet.trail_current)
		rescue_note_data(w);
}

NDN_INLINED int pipeline_finish(struct work *w, __u32 outcome)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_counters *counters = counters_get();
	struct ndn_face_counters *traffic;

	if (!counters)
		return 0;
	pipeline_learn(w, settings, outcome);
	counters->value[bounded(outcome, NDN_COUNTER_SLOTS)]++;
	counters->value[w->in_xdp ? NDN_BY_XDP : NDN_BY_TC]++;
	if (w->packet.cs_missed)
		counters->value[NDN_CS_MISS]++;
	if (w->packet.clamped)
		counters->value[NDN_CENTRALITY_CLAMPED]++;
	traffic = traffic_at(w->packet.face);
	if (!traffic || w->packet.greeting)
		return 0;
	traffic->in.bytes += range_len(w->packet.payload);
	if (w->packet.parsed)
		traffic_count(&traffic->in, w->packet.kind);
	return 0;
}
