/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Moves bytes between an XDP frame and the work. A helper call costs more than a short copy. */
#ifndef NDNXDP_BPF_XDP_FRAME_H
#define NDNXDP_BPF_XDP_FRAME_H

#include "bpf/block.h"
#include "bpf/entry.h"
#include "maps/cs.h"

#define XDP_BLOCK 32

static __always_inline __u8 *xdp_start(const struct xdp_md *ctx)
{
	return (__u8 *)(long)READ_ONCE(ctx->data);
}

static __always_inline __u8 *xdp_end(const struct xdp_md *ctx)
{
	return (__u8 *)(long)READ_ONCE(ctx->data_end);
}

static __always_inline void block_move(__u8 *frame, __u8 *bytes, const bool store)
{
	if (store)
		copy32(frame, bytes);
	else
		copy32(bytes, frame);
}

/* Moves from XDP_BLOCK to ENTRY_SHORT_MAX bytes. The last block overlaps the one before. */
static __always_inline long blocks_move(__u8 *frame, const __u8 *end, __u8 *bytes, __u32 len,
					const bool store)
{
	const __u64 last = bounded(len - XDP_BLOCK, ENTRY_SHORT_MAX);
	__u8 *last_block = frame + last;

	if (last_block + XDP_BLOCK > end)
		return -1;
	block_move(last_block, bytes + last, store);
#pragma GCC unroll 3
	for (__u64 at = 0; at < ENTRY_SHORT_MAX - XDP_BLOCK; at += XDP_BLOCK) {
		if (at + XDP_BLOCK >= len || frame + at + XDP_BLOCK > end)
			break;
		block_move(frame + at, bytes + at, store);
	}
	return 0;
}

static __always_inline long xdp_load(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_xdp_load_bytes(ctx, offset, bytes, len);
}

static __always_inline long xdp_store(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	return bpf_xdp_store_bytes(ctx, offset, bytes, len);
}

static __always_inline long xdp_peek(void *ctx, __u32 offset, void *bytes, __u32 len)
{
	if (len < XDP_BLOCK)
		return entry_move(xdp_load, ctx, offset, bytes, len, XDP_BLOCK);
	return blocks_move(xdp_start(ctx) + offset, xdp_end(ctx), bytes, len, false);
}

static __always_inline long xdp_poke(struct xdp_md *ctx, __u64 offset, __u8 *bytes, __u32 len)
{
	if (len - XDP_BLOCK <= ENTRY_SHORT_MAX - XDP_BLOCK)
		return blocks_move(xdp_start(ctx) + offset, xdp_end(ctx), bytes, len, true);
	return entry_move(xdp_store, ctx, offset, bytes, len, NDN_FRAME_MAX);
}

/* Writes from a position in the work. */
int xdp_put(struct xdp_md *ctx, struct work *w, __u32 offset, __u32 at, __u32 len);

NDN_GLOBAL int xdp_put(struct xdp_md *ctx, struct work *w, __u32 offset, __u32 at, __u32 len)
{
	return w ? (int)xdp_poke(ctx, bounded(offset, 2L * WORK_HEAD), work_at(w, at), len) : -1;
}

/* Most heads are an Ethernet header, alone or with one short link header. */
static __always_inline long xdp_put_head(struct xdp_md *ctx, struct work *w)
{
	__u8 *frame = xdp_start(ctx), *head = send_head(w), *last_part;
	__u32 len = w->frame.head_len;
	__u64 last;

	if (frame + XDP_BLOCK > xdp_end(ctx))
		return -1;
	if (len == ETHER_HEADER_LEN) {
		ether_header_copy(frame, w->head + WORK_HEAD - ETHER_HEADER_LEN);
		return 0;
	}
	if (len - XDP_BLOCK / 2 >= XDP_BLOCK / 2)
		return xdp_poke(ctx, 0, head, len);
	last = bounded(len - XDP_BLOCK / 2, XDP_BLOCK / 2);
	last_part = frame + last;
	if (last_part + XDP_BLOCK / 2 > xdp_end(ctx))
		return -1;
	copy16(frame, head);
	copy16(last_part, head + last);
	return 0;
}

/* A frame that a socket sent over veth has no tailroom, but headroom enough for our headers. */
static __always_inline bool xdp_resize(struct xdp_md *ctx, int growth)
{
	return !growth || !bpf_xdp_adjust_tail(ctx, growth) || !bpf_xdp_adjust_head(ctx, -growth);
}

/* Most packets leave as they came, so only what lies around them changes. Not so with padding. */
static __always_inline bool xdp_keeps_body(const struct work *w)
{
	return w->packet.kind == w->packet.out_kind && !w->packet.edited &&
	       w->frame.head_len + range_len(w->frame.body) == w->frame.len;
}

static __always_inline bool xdp_fit_around_body(struct xdp_md *ctx, const struct work *w)
{
	int front = (int)(w->frame.body.at - WORK_FRAME_AT - w->frame.head_len);
	int back = (int)(w->frame.body.end - WORK_FRAME_AT - w->frame_len);

	return (!back || !bpf_xdp_adjust_tail(ctx, back)) &&
	       (!front || !bpf_xdp_adjust_head(ctx, front));
}

static __always_inline bool xdp_put_stored(struct xdp_md *ctx, struct work *w,
					   struct ndn_cs_slot *slot)
{
	__u32 len = range_len(w->frame.body), at = w->frame.head_len;

	if (len > NDN_CS_INLINE) {
		struct ndn_cs_cell *cell = cell_find(w->borrowed_slot * NDN_CS_CELLS);

		if (!cell || entry_move(xdp_store, ctx, at + NDN_CS_INLINE, cell->bytes,
					len - NDN_CS_INLINE, NDN_CS_CELL))
			return false;
		len = NDN_CS_INLINE;
	}
	return !entry_move(xdp_store, ctx, at, slot->bytes, len, NDN_CS_INLINE);
}

/* Copies a hit straight from the store. If that has changed meanwhile, the Interest is put back. */
static __always_inline bool xdp_put_borrowed(struct xdp_md *ctx, struct work *w)
{
	struct ndn_cs_slot *slot = cs_slots_at(w->borrowed_slot);

	if (!slot)
		return false;

	cs_slot_prefetch(slot, range_len(w->frame.body));
	if (!xdp_resize(ctx, (int)(w->frame.len - w->frame_len)))
		return false;
	if (xdp_put_stored(ctx, w, slot) && cs_slot_is_still(slot, w->borrowed_sequence))
		return true;
	xdp_resize(ctx, (int)(w->frame_len - w->frame.len));
	xdp_put(ctx, w, 0, WORK_FRAME_AT, w->frame_len);
	return false;
}

static __always_inline bool xdp_pad(struct xdp_md *ctx, struct work *w)
{
	__u32 used;

	if (w->frame.len > ETHER_FRAME_MIN)
		return true;
	used = w->frame.head_len + range_len(w->frame.body);
	return !entry_move(xdp_store, ctx, used, w->zeros, ETHER_FRAME_MIN - used,
			   sizeof(w->zeros));
}

/* Turns the frame into w->frame. If the result is NDN_DEFER, the frame is as it came. */
static __always_inline enum ndn_reason xdp_write(struct xdp_md *ctx, struct work *w)
{
	const struct frame *frame = &w->frame;
	bool done;

	if (w->packet.borrowed) {
		if (!xdp_put_borrowed(ctx, w))
			return NDN_DEFER;
		done = xdp_pad(ctx, w);
	} else if (xdp_keeps_body(w)) {
		done = xdp_fit_around_body(ctx, w);
	} else {
		if (!xdp_resize(ctx, (int)(frame->len - w->frame_len)))
			return w->packet.committed ? NDN_NO_ROOM : NDN_DEFER;
		done = !xdp_put(ctx, w, frame->head_len, frame->body.at, range_len(frame->body)) &&
		       xdp_pad(ctx, w);
	}
	return done && !xdp_put_head(ctx, w) ? NDN_OK : NDN_NO_ROOM;
}

#endif
