// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The load generator. The consumer turns each reply into the next Interest and the producer turns
 * each Interest into Data, so the same buffers go round and nothing is allocated. TC takes over
 * where XDP cannot: for frames without tailroom, frames in several buffers, and fragments.
 */
#include <linux/pkt_cls.h>

#include "user/bench/frame_bpf.h"

#define PKTGEN_MAGIC 0xbe9be955
#define PKTGEN_MAGIC_AT (ETHER_HEADER_LEN + IPV4_HEADER_LEN + UDP_HEADER_LEN)
#define ROUTE_MASK 0xffffff

enum verdict {
	VERDICT_PASS,
	VERDICT_DROP,
	VERDICT_SEND,
};

struct {
	__uint(type, BPF_MAP_TYPE_ARRAY);
	__uint(map_flags, BPF_F_MMAPABLE);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, __u64);
} list SEC(".maps");

struct bench_state state;
__u8 data_frames[BENCH_DATA_MAX] __attribute__((aligned(64)));

static __u64 sent_ns[BENCH_WINDOW];
__u32 pending[BENCH_CHECKED_NAMES];
static __u64 reply_copy[BENCH_DATA_MAX / 8], answer_copy[BENCH_DATA_MAX / 8];

int name_claim(__u32 first);
int reply_is_right(void);
int answer_scramble(__u64 id);

/* Without the barrier clang would take the bytes for the zeros that it compiled. */
static __always_inline const __u8 *interest_template(void)
{
	const __u8 *template = (const __u8 *)config.interest_frame;

	barrier_var(template);
	return template;
}

/* A forwarder merges a face's Interests for one name, so a checked consumer never sends two. */
__noinline int name_claim(__u32 first)
{
	for (__u32 i = 0; i <= BENCH_WINDOW; i++) {
		__u32 id = (first + i) % BENCH_CHECKED_NAMES;

		if (!__sync_lock_test_and_set(&pending[id], 1))
			return (int)id;
	}
	return (int)first;
}

static __always_inline __u64 name_choose(__u64 sequence, __u64 random)
{
	__u32 order = state.order, index;
	const __u64 *listed;

	if (config.checked)
		return (__u32)name_claim(hash_scale(random, state.names));
	if (order == BENCH_RANDOM)
		return hash_scale(random, state.names);
	if (order == BENCH_FRESH)
		return state.first_id + sequence;
	index = sequence % state.names;
	if (order == BENCH_CYCLE)
		return index;
	listed = bpf_map_lookup_elem(&list, &index);
	return listed ? *listed : 0;
}

/* Fills in the name, and returns what that adds to the checksum. */
static __always_inline __u64 name_stamp(__u8 *frame, __u32 id_at, __u64 id)
{
	__u64 sum = sum_of(swap64(id), id_at);
	__u32 route;

	store64(frame + id_at, swap64(id));
	if (!config.routes)
		return sum;
	route = hash_scale(hash_mix(id), config.routes) & ROUTE_MASK;
	frame += id_at - BENCH_ROUTE_AHEAD;
	store32(frame, load32(frame) | route);
	return sum + sum_of(route, id_at - BENCH_ROUTE_AHEAD);
}

static __always_inline bool interest_write(struct frame f, __u64 sequence)
{
	const __u8 *template = interest_template();
	const __u32 len = config.interest.len, nonce_at = config.interest.nonce_at;
	const __u64 random = hash_mix(state.first_id + sequence);
	const __u64 id = name_choose(sequence, random);
	__u8 *frame = frame_bytes(f, len);

	if (!frame)
		return false;
	for (__u32 at = 0; at + 8 < len; at += 8)
		store64(frame + at, load64(template + at));
	store64(frame + len - 8, load64(template + len - 8));
	store32(frame + nonce_at, random);
	sum_update(frame,
		   name_stamp(frame, config.interest.id_at, id) + sum_of((__u32)random, nonce_at));
	return true;
}

/* Gives each name content of its own. Doing it again undoes it. */
static __always_inline void content_scramble(__u8 *content, __u64 id)
{
	const __u32 len = config.content_len;
	const __u64 key = hash_mix(id + 1);

	for (__u32 at = 0; at + 8 <= len; at += 8)
		store64(content + at, load64(content + at) ^ key);
}

/* Turns the copy of a reply back into the template, and compares the two. */
__noinline int reply_is_right(void)
{
	const __u32 len = config.data[0].len;
	__u8 *copy = (__u8 *)reply_copy;
	__u64 id = swap64(load64(copy + config.data[0].id_at)), differences = 0;

	store64(copy + config.data[0].id_at, 0);
	content_scramble(copy + config.content_at, id);
	for (__u32 at = config.header_len; at < len; at += 8)
		differences |= load64(copy + at) ^ load64(data_frames + at);
	if (id < BENCH_CHECKED_NAMES && !__sync_lock_test_and_set(&pending[id], 0))
		state.counts.unasked++;
	return !differences;
}

static __always_inline void reply_check(struct frame f, const struct reading *reply)
{
	const __u32 header_len = config.header_len;

	if (frame_load(f, frame_offset(f, reply->body), (__u8 *)reply_copy + header_len,
		       config.data[0].len - header_len) ||
	    !reply_is_right())
		state.counts.wrong++;
}

static __always_inline void sample_add(__u64 sample, __u64 now_ns)
{
	__u64 count = state.sample_count;

	if (count < BENCH_SAMPLES)
		state.samples[count++] = sample;
	state.sample_count = count;
	if (count >= state.min_samples && now_ns > state.deadline_ns)
		state.limit = 0;
}

/* Replies come in the order of their Interests, as long as all take the same path. */
static __always_inline void latency_note(void)
{
	__u64 now_ns = bpf_ktime_get_ns(), sequence = state.counts.sent;

	if (sequence >= state.launch_sequence + 2 * (__u64)state.window)
		sample_add(now_ns - sent_ns[(sequence - state.window) % BENCH_WINDOW], now_ns);
	sent_ns[sequence % BENCH_WINDOW] = now_ns;
}

static __always_inline void lap_note(void)
{
	__u64 now_ns = bpf_ktime_get_ns();

	state.lap_end += BENCH_LAP;
	sample_add(now_ns, now_ns);
}

static __always_inline enum verdict consume(struct frame f)
{
	struct bench_counts *counts = &state.counts;
	struct reading reply;
	__u64 sequence;
	bool again;

	if (!frame_read(f, interest_template(), TLV_DATA, &reply))
		return VERDICT_PASS;
	if (reply.more_fragments) {
		counts->bytes += reply.body_len;
		return VERDICT_DROP;
	}
	if (config.checked && !reply.nack)
		reply_check(f, &reply);
	if (frame_resize(f, config.interest.len))
		return VERDICT_PASS;
	counts->bytes += reply.nack ? 0 : reply.body_len;
	sequence = counts->sent;
	if (sequence >= state.limit)
		state.end_ns = bpf_ktime_get_ns();
	else if (state.latency)
		latency_note();
	else if (counts->answered >= state.lap_end)
		lap_note();
	again = sequence < state.limit;
	/* In this order, user space never sees all answered while another is about to leave. */
	if (again)
		*(volatile __u64 *)&counts->sent = sequence + 1;
	(*(volatile __u64 *)(reply.nack ? &counts->nacked : &counts->answered))++;
	return again && interest_write(f, sequence) ? VERDICT_SEND : VERDICT_DROP;
}

struct request {
	__u64 id;
	__u64 token[NDN_TOKEN_MAX / 8];
};

/* Whether a Name element is the template's, apart from its id. */
static __always_inline bool name_is_ours(const __u8 *name, __u32 len)
{
	const __u8 *own = interest_template() + config.interest.id_at - len;
	__u32 at;

	if (config.routes)
		return load16(name) == load16(own);
	for (at = 0; at + 8 <= len; at += 8)
		if (load64(name + at) != load64(own + at))
			return false;
	return !first_bytes(load64(name + at) ^ load64(own + at), len % 8);
}

static __always_inline bool request_read(struct frame f, struct request *request)
{
	const __u32 fixed_len = 2 + config.name_len - BENCH_ID_LEN, token_len = config.token_len;
	struct reading r;
	const __u8 *name;

	if (!frame_read(f, data_frames, TLV_INTEREST, &r) || r.nack || r.later_fragment)
		return false;
	name = r.body + 2;
	if (name + fixed_len + BENCH_ID_LEN > frame_end(f) || name[-2] != TLV_INTEREST ||
	    !name_is_ours(name, fixed_len))
		return false;
	request->id = swap64(load64(name + fixed_len));
	return !token_len ||
	       !frame_load(f, frame_offset(f, r.token) + 2, request->token, token_len);
}

__noinline int answer_scramble(__u64 id)
{
	content_scramble((__u8 *)answer_copy, id);
	return 0;
}

static __always_inline bool answer_write(struct frame f, const volatile struct bench_shape *shape,
					 struct request *request, __u64 sequence)
{
	const __u32 len = shape->len, id_at = shape->id_at, token_at = shape->token_at;
	const __u32 sequence_at = shape->sequence_at;
	__u64 sum = 0;
	__u8 *frame;

	if (frame_resize(f, len) || frame_store(f, 0, data_frames + shape->at, len))
		return false;
	if (config.checked && !frame_load(f, config.content_at, answer_copy, config.content_len)) {
		answer_scramble(request->id);
		frame_store(f, config.content_at, answer_copy, config.content_len);
	}
	if (token_at && !frame_store(f, token_at, request->token, config.token_len))
		for (int i = 0; i < NDN_TOKEN_MAX / 8; i++)
			sum += sum_of(request->token[i], token_at);
	frame = frame_bytes(f, len);
	if (!frame)
		return false;
	if (id_at)
		sum += name_stamp(frame, id_at, request->id);
	if (sequence_at) {
		store64(frame + sequence_at, swap64(sequence));
		sum += sum_of(swap64(sequence), sequence_at);
	}
	sum_update(frame, sum);
	return true;
}

static __always_inline enum verdict produce(struct frame f)
{
	const __u32 fragments = config.fragments;
	struct request request = { 0 };

	if ((f.xdp && fragments > 1) || state.counts.produced >= state.produce_limit ||
	    !request_read(f, &request))
		return VERDICT_PASS;
	for (__u32 i = 0; i < (f.xdp ? 1 : fragments); i++) {
		if (!f.xdp && i)
			bpf_clone_redirect(f.ctx, ((struct __sk_buff *)f.ctx)->ifindex, 0);
		if (!answer_write(f, &config.data[i], &request,
				  state.counts.produced * fragments + i))
			return VERDICT_PASS;
	}
	state.counts.produced++;
	return VERDICT_SEND;
}

static __always_inline int xdp_verdict(enum verdict verdict)
{
	return verdict == VERDICT_SEND ? XDP_TX : verdict == VERDICT_DROP ? XDP_DROP : XDP_PASS;
}

static __always_inline int tc_verdict(const struct __sk_buff *skb, enum verdict verdict)
{
	if (verdict == VERDICT_SEND)
		return (int)bpf_redirect(skb->ifindex, 0);
	return verdict == VERDICT_DROP ? TC_ACT_STOLEN : TC_ACT_UNSPEC;
}

/* A driver may have left all but the Ethernet header in pages. */
static __always_inline struct frame tc_frame(struct __sk_buff *skb)
{
	bpf_skb_pull_data(skb, skb->len < BENCH_INTEREST_MAX ? skb->len : BENCH_INTEREST_MAX);
	return (struct frame){ skb, false };
}

SEC("xdp.frags")
int consumer_xdp(struct xdp_md *ctx)
{
	struct frame f = { ctx, true };

	if (config.jumbo && bpf_xdp_get_buff_len(ctx) != frame_len(f))
		return XDP_PASS;
	return xdp_verdict(consume(f));
}

SEC("tc")
int consumer_tc(struct __sk_buff *skb)
{
	return tc_verdict(skb, consume(tc_frame(skb)));
}

SEC("xdp.frags")
int producer_xdp(struct xdp_md *ctx)
{
	return xdp_verdict(produce((struct frame){ ctx, true }));
}

SEC("tc")
int producer_tc(struct __sk_buff *skb)
{
	return tc_verdict(skb, produce(tc_frame(skb)));
}

static long launch_step(__u32 index, void *context)
{
	struct __sk_buff *skb = *(struct __sk_buff **)context;

	if (interest_write((struct frame){ skb, false }, state.launch_sequence + index))
		bpf_clone_redirect(skb, config.ifindex, 0);
	return 0;
}

/*
 * Run by hand on a full-size frame, which gives every buffer of the loop a NIC's tailroom. It sends
 * the window in one go; a socket's first frame would start the loop and hold up all the others.
 */
SEC("tc")
int launch(struct __sk_buff *skb)
{
	bpf_loop(state.window, launch_step, &skb, 0);
	return TC_ACT_OK;
}

/* On egress, where pktgen's threads pass. Their frames must keep their length. */
SEC("tc")
int pktgen_rewrite(struct __sk_buff *skb)
{
	struct frame f = { skb, false };
	const __u8 *frame = frame_bytes(f, PKTGEN_MAGIC_AT + 4);

	if (frame && load32(frame + PKTGEN_MAGIC_AT) == swap32(PKTGEN_MAGIC) &&
	    skb->len == config.interest.len)
		interest_write(f, __sync_fetch_and_add(&state.counts.sent, 1));
	return TC_ACT_UNSPEC;
}

char generator_license[] SEC("license") = "GPL";
