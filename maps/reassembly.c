// SPDX-License-Identifier: GPL-2.0-or-later
#include "maps/reassembly.h"

#include "include/hash.h"
#include "maps/lock.h"

#define PARTIAL_LIFETIME_NS (500 * NS_PER_MS) /* After the latest fragment, as in NFD. */
#define COPY_BLOCK 64

int reassembly_copy_in(struct work *w, struct ndn_partial_set *set, __u32 to, __u32 from,
		       __u32 len);
int reassembly_copy_out(struct work *w, const struct ndn_partial_set *set, __u32 to, __u32 from,
			__u32 len);
int reassembly_way(struct work *w, const struct ndn_partial_set *set);
int reassembly_gather(struct work *w, struct ndn_partial_set *set, __u32 way);
int reassembly_add_locked(struct work *w, struct ndn_partial_set *set);

#define partial_at(set, way) (&(set)->ways[bounded(way, NDN_PARTIAL_WAYS)])

NDN_GLOBAL int reassembly_copy_in(struct work *w, struct ndn_partial_set *set, __u32 to, __u32 from,
				  __u32 len)
{
	for (__u32 done = 0; w && set && done < NDN_FRAME_MAX && done < opaque(len);
	     done += COPY_BLOCK) {
		__u64 at = opaque(to + done);

		if (at > sizeof(set->bytes) - COPY_BLOCK)
			break;
		copy64(set->bytes + at, work_at(w, from + done));
	}
	return 0;
}

NDN_GLOBAL int reassembly_copy_out(struct work *w, const struct ndn_partial_set *set, __u32 to,
				   __u32 from, __u32 len)
{
	for (__u32 done = 0; w && set && done < NDN_FRAME_MAX && done < opaque(len);
	     done += COPY_BLOCK) {
		__u64 at = opaque(from + done);

		if (at > sizeof(set->bytes) - COPY_BLOCK)
			break;
		copy64(work_at(w, to + done), set->bytes + at);
	}
	return 0;
}

/* Sequence numbers wrap, and so does this. */
static __always_inline __u64 first_sequence(const struct work *w)
{
	return w->link.sequence - w->link.index;
}

/* The source address, or what the agent put in its place. Routing may change it on other faces. */
static __always_inline __u64 sender(const struct work *w)
{
	if (!(w->packet.face_flags & NDN_FACE_MULTI_ACCESS))
		return 0;
	return first_bytes(load64(w->buffer + WORK_FRAME_AT + ETHER_SOURCE), 6);
}

static __always_inline bool partial_is_own(const struct work *w, const struct ndn_partial *partial)
{
	return partial->expiry_ns > w->packet.now_ns &&
	       partial->first_sequence == first_sequence(w) && partial->face == w->packet.face &&
	       partial->sender == sender(w);
}

/* The fragment's own way, or else the one to take. */
NDN_GLOBAL int reassembly_way(struct work *w, const struct ndn_partial_set *set)
{
	int oldest = 0;

	for (int way = 0; w && set && way < NDN_PARTIAL_WAYS; way++) {
		if (partial_is_own(w, &set->ways[way]))
			return way;
		if (set->ways[way].expiry_ns < partial_at(set, oldest)->expiry_ns)
			oldest = way;
	}
	return oldest;
}

static __always_inline void partial_begin(struct work *w, struct ndn_partial *partial)
{
	if (partial->expiry_ns)
		counter_add(NDN_REASSEMBLY_ABANDONED);
	partial->sender = sender(w);
	partial->first_sequence = first_sequence(w);
	partial->pieces_held = 0;
	partial->face = w->packet.face;
	partial->count = w->link.count;
	partial->used = 0;
}

/* Each copy's surplus is overwritten by the next. */
NDN_GLOBAL int reassembly_gather(struct work *w, struct ndn_partial_set *set, __u32 way)
{
	struct ndn_partial *partial;

	if (!w || !set)
		return NDN_INTERNAL;
	partial = partial_at(set, way);
	w->cursor = WORK_FRAME_AT;
	for (int i = 0; i < NDN_FRAGMENTS_MAX && i < READ_ONCE(partial->count); i++) {
		reassembly_copy_out(w, set, READ_ONCE(w->cursor),
				    way * NDN_PARTIAL_ROOM + partial->pieces[i].at,
				    partial->pieces[i].len);
		w->cursor += partial->pieces[i].len;
	}
	w->link.fields = (struct range){ WORK_FRAME_AT, WORK_FRAME_AT + partial->fields_len };
	w->packet.body = (struct range){ WORK_FRAME_AT + partial->body_at, w->cursor };
	w->packet.payload_sum = 0;
	w->frame_len = partial->used;
	partial->expiry_ns = 0;
	counter_add(NDN_REASSEMBLED);
	return NDN_OK;
}

static __always_inline enum ndn_reason piece_store(struct work *w, struct ndn_partial_set *set,
						   __u32 way)
{
	struct ndn_partial *partial = partial_at(set, way);
	__u32 from = w->link.index ? w->packet.body.at : w->link.fields.at;
	__u32 len = w->packet.body.end - from;

	if (partial->used + len > NDN_FRAME_MAX) {
		partial->expiry_ns = 0;
		return NDN_OVERSIZED;
	}
	if (!w->link.index) {
		partial->fields_len = range_len(w->link.fields);
		partial->body_at = w->packet.body.at - from;
	}
	reassembly_copy_in(w, set, way * NDN_PARTIAL_ROOM + partial->used, from, len);
	partial->pieces[bounded(w->link.index, NDN_FRAGMENTS_MAX)] =
		(struct ndn_piece){ partial->used, len };
	partial->used += len;
	partial->pieces_held |= 1ULL << w->link.index;
	partial->expiry_ns = w->packet.now_ns + PARTIAL_LIFETIME_NS;
	return NDN_OK;
}

NDN_GLOBAL int reassembly_add_locked(struct work *w, struct ndn_partial_set *set)
{
	__u32 way = reassembly_way(w, set);
	struct ndn_partial *partial;
	enum ndn_reason reason;
	bool last;

	if (!w || !set)
		return NDN_INTERNAL;
	partial = partial_at(set, way);
	if (!partial_is_own(w, partial))
		partial_begin(w, partial);
	if (partial->count != w->link.count)
		return NDN_BAD_FRAGMENT;
	if (partial->pieces_held >> w->link.index & 1)
		return NDN_DUPLICATE_FRAGMENT;
	last = bits_count(partial->pieces_held) + 1 == partial->count;
	/* The pipeline could not defer the whole packet once its pieces were gone. */
	if (last && w->in_xdp)
		return NDN_DEFER;
	reason = piece_store(w, set, way);
	if (reason)
		return reason;
	return last ? reassembly_gather(w, set, way) : NDN_FRAGMENT_HELD;
}

NDN_GLOBAL int reassembly_add(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_partial_set *set;
	enum ndn_reason reason;
	__u64 hash;

	if (!w)
		return NDN_INTERNAL;
	if (!w->link.has_sequence || w->link.count > NDN_FRAGMENTS_MAX)
		return NDN_BAD_FRAGMENT;
	work_now_ns(w, settings);
	/* Steps of the golden ratio spread a sender's burst more evenly than chance would. */
	hash = hash_mix((sender(w) << 16 | w->packet.face) ^ settings->seed) +
	       first_sequence(w) * HASH_GOLDEN;
	set = partials_at(hash_scale(hash, settings->partial_sets));
	if (!set || !lock_take(&set->lock))
		return NDN_PIT_BUSY;
	reason = reassembly_add_locked(w, set);
	lock_release(&set->lock);
	return reason;
}
