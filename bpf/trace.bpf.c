// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/trace.h"

#include "bpf/block.h"
#include "bpf/name.h"

struct {
	__uint(type, BPF_MAP_TYPE_RINGBUF);
	__uint(max_entries, NDN_TRACE_RING_BYTES);
} ndn_trace SEC(".maps");

int trace_wants(struct work *w);
int trace_submit(struct work *w, __u32 face, __u32 kind, __u32 outcome);

NDN_GLOBAL int trace_wants(struct work *w)
{
	struct ndn_settings *settings = settings_get();
	const struct ndn_trace_filter *filter;

	if (!w)
		return false;
	filter = &settings->trace;
	if (platform_clock_ns() > filter->until_ns) {
		settings->trace.until_ns = 0;
		return false;
	}
	if (filter->prefix_len &&
	    (!w->packet.parsed || range_len(w->packet.name) < filter->prefix_len ||
	     name_hash_prefix(w, settings, filter->prefix_len) != filter->prefix_hash))
		return false;
	for (__u32 i = 0; i < WORK_OUTPUTS && i < READ_ONCE(w->packet.outputs); i++)
		if (w->outputs[i].face == filter->face)
			return true;
	return !filter->face || filter->face == w->packet.face;
}

NDN_GLOBAL int trace_submit(struct work *w, __u32 face, __u32 kind, __u32 outcome)
{
	struct trace_scratch *scratch = trace_scratch_at(0);
	struct ndn_trace_record *record;
	__u64 len;

	if (!w || !scratch)
		return 0;
	record = &scratch->record;
	record->time_ns = platform_clock_ns();
	record->face = face;
	record->by_xdp = w->in_xdp;
	record->kind = kind;
	record->outcome = outcome;
	record->name_len = kind < NDN_KIND_COUNT ? range_len(w->packet.name) : 0;
	bytes_copy(scratch->bytes + bounded(record->frame_len, WORK_SPAN),
		   work_at(w, w->packet.name.at), record->name_len, NDN_NAME_MAX);
	len = sizeof(*record) + bounded(record->frame_len + record->name_len, WORK_SPAN);
	if (bpf_ringbuf_output(&ndn_trace, scratch, len, 0))
		counter_add(NDN_TRACE_LOST);
	return 0;
}

NDN_GLOBAL int trace_received(struct work *w, __u32 outcome)
{
	struct trace_scratch *scratch = trace_scratch_at(0);

	if (!w || !scratch)
		return 0;
	w->packet.traced = trace_wants(w);
	if (!w->packet.traced)
		return 0;
	scratch->record.sent = false;
	scratch->record.output_count = w->packet.outputs;
	for (int i = 0; i < NDN_TRACE_OUTPUTS; i++)
		scratch->record.outputs[i] = w->outputs[i].face;
	return trace_submit(w, w->packet.face, w->packet.parsed ? w->packet.kind : NDN_KIND_COUNT,
			    outcome);
}

NDN_GLOBAL int trace_sent(struct work *w, __u32 face, __u32 reason)
{
	struct trace_scratch *scratch = trace_scratch_at(0);
	bool signal;

	if (!w || !scratch)
		return 0;
	signal = !reason && !range_len(w->frame.body);
	scratch->record.sent = true;
	scratch->record.output_count = 0;
	if (reason)
		scratch->record.frame_len = 0;
	return trace_submit(w, face, signal ? NDN_KIND_COUNT : w->packet.out_kind, reason);
}
