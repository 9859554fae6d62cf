/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The state of one packet on its way through the pipeline. There is one per CPU.
 *
 * The entry point copies the frame into it, so the pipeline never touches a kernel packet. All
 * positions are offsets into the buffer.
 */
#ifndef NDNXDP_BPF_WORK_H
#define NDNXDP_BPF_WORK_H

#include "bpf/clock.h"
#include "include/bytes.h"
#include "include/inet.h"
#include "include/wire.h"

#define WORK_FRAME_AT 64  /* Lets a copy of fixed size end anywhere in the frame. */
#define WORK_BUFFER 13312 /* The frame, and after it a packet from the store. */
#define WORK_SPAN 16384	  /* What the verifier is told of an offset. */
#define WORK_PEEK 64	  /* Enough of a frame to tell its face. */
#define WORK_OUTPUTS 256
#define WORK_EXPECTED 32
#define WORK_UNCOUNTED 16
#define WORK_HEAD 256
#define WORK_HEAD_END (offsetof(struct work, head) + WORK_HEAD)

struct range {
	__u32 at, end;
} __attribute__((aligned(8)));

/* A macro, since clang 14 reads a structure that is passed by value byte by byte. */
#define range_len(range) ((range).end - (range).at)

/* An element whose value is at..end. */
struct element {
	__u32 type, at, end;
};

enum name_scope {
	SCOPE_GLOBAL,
	SCOPE_LOCALHOP,
	SCOPE_LOCALHOST,
};

/* What is known of the packet. It is zeroed for each one, so it is kept small. */
struct packet {
	struct range payload; /* What follows the Ethernet, IP and UDP headers. */
	struct range body;    /* The Interest or Data that is to be sent. */
	struct range name;    /* The Name's value. */
	struct range token;
	__u64 hash;	 /* Of the whole name. */
	__u64 now_ns;	 /* 0 until somebody asks. */
	__u64 period_ns; /* InterestLifetime or FreshnessPeriod. */
	__u64 mark;	 /* The scheme's value: as it arrived, and then as it is to leave. */
	__u64 score;	 /* This router's own value, to set against the mark. */
	__u64 sent_mark; /* Data: the mark that its Interest went upstream with. */
	__u64 congestion;
	__u32 nonce;
	__u32 module;
	__u32 note;	     /* Data: what goes beside it in the store. */
	__u16 target;	     /* Interest: the node that it is steered to, or 0. */
	__u16 nonce_at;	     /* The value, or where the element belongs if it is missing. */
	__u16 hop_limit_at;  /* The value, or 0. */
	__u16 parameters_at; /* The ApplicationParameters element, or 0. */
	__u16 face;
	__u16 face_flags;
	__u16 signal_face;  /* See bpf/link.h. */
	__u16 requester;    /* The downstream for which an Interest is being sent. */
	__u16 earlier_lead; /* From the name's PIT entry, even one that has just expired. */
	__u16 components;
	__u16 outputs;
	__u16 match_count; /* Data: of w->matches, which stays empty unless prefixes are asked for.
			    */
	__u16 body_sum;	   /* The body's Internet checksum, or 0 if not known. */
	__u16 payload_sum; /* The same for the payload. */
	__u8 kind;	   /* enum ndn_packet_kind, as it arrived. */
	__u8 out_kind;
	__u8 nack; /* The reason. */
	__u8 selectors;
	__u8 scope;
	__u8 route_flags;
	__u8 earlier_stage;
	__u8 stage;
	__u8 leg; /* From the rescue header, with scope_left. */
	__u8 scope_left;
	__u8 leader_count;
	__u8 parameters_digests; /* In the name: 0, 1, or 2 for more. */
	__u8 greeting;

	bool local_only;
	bool rescued;
	bool over_udp;
	bool sum_offloaded; /* The sender left its UDP checksum for a device to finish. */
	bool has_nonce;
	bool has_mark;
	bool has_hint;
	bool ends_in_digest;
	bool directed; /* By NextHopFaceId. */
	bool ack_due;
	bool traced;
	bool borrowed; /* The body is not in the buffer but still in its slot; see cs_lookup(). */
	bool edited;   /* The body is no longer as it is in the frame; see work_edit(). */
	bool trail_current; /* A hit would leave the SIT as it is. */
	bool no_cache;
	bool parsed;
	bool clamped;
	bool solicited;
	bool cs_missed;
	bool steered_here;
	bool turned;	  /* It ends a steered attempt, and follows the FIB. */
	bool met_expired; /* XDP came upon an expired PIT entry, and must leave it to TC. */
	bool committed;	  /* The PIT has changed, so it is too late to defer. */
} __attribute__((aligned(8)));

/* One copy to send. */
struct output {
	struct ndn_token token;
	__u64 mark;
	__u32 nonce; /* For a Nack: that downstream's own. */
	__u16 face;
	__u8 token_len;
	union {
		bool own_mark;	  /* Data: it carries the mark above rather than the packet's. */
		__u8 suppress_ms; /* Interest: for its out-record. */
	};
};

/* A frame that is ready to leave: the end of head[], part of the buffer, and zeros. */
struct frame {
	__u32 ifindex;
	__u32 head_len;
	struct range body;
	__u32 len;
	__u32 payload_len;
	__u32 sent_len; /* The payloads of the output's frames so far. */
	/* Its place among the output's fragments. The rest is valid if there are several. */
	__u32 index, count;
	__u32 slice_len;
	__u32 fields;
	__u64 first_sequence;
};

/* Link headers that few packets have. Each is valid only if the packet says that it came. */
struct link_state {
	struct range fields; /* All but Fragment. */
	__u64 sequence, index, count;
	__u64 tx_sequence;
	__u64 next_hop_id;
	bool has_sequence;
	bool reassembled;
};

/* An Interest whose Data is on its way; see bpf/prefetch.h. */
struct expected {
	__u64 hash, item_hash, alias_hash;
	__u32 set, way;
};

struct signal {
	__u32 type;
	__u64 value;
};

struct sha256 {
	struct range input;
	__u32 state[8];
	__u32 words[64];
};

struct work {
	__u8 buffer[WORK_BUFFER + 64];
	__u8 head[WORK_HEAD + 64]; /* Headers to send. Offsets reach it too. */
	struct packet packet;

	/* Set by the entry point. */
	__u32 ifindex;
	__u32 tx_ifindex; /* Where XDP_TX leads, if anywhere. */
	__u32 frame_len;
	bool in_xdp;

	struct clock clock;

	/* Guesses from this CPU's earlier packets. They change the speed, and never the result. */
	bool missed_last, alias_was_new;
	__u32 port, peer;
	__u32 last_len; /* Of the last packet that was stored or served. */
	__u32 expected_count;
	struct expected expected[WORK_EXPECTED];

	/* Requests that are still to be counted; see sketch_count(). */
	__u32 uncounted_count;
	__u64 uncounted[WORK_UNCOUNTED];

	struct element element; /* The result of tlv_read_long(). */
	__u32 rank;		/* Of the last field read, to check the order. */
	__u32 cursor;		/* In memory, where the verifier does not follow its every value. */
	__u32 chosen;		/* A loop's result so far, in memory for the same reason. */
	__s64 best;		/* The score of that result. */
	__u64 route_hash;	/* Of the route's prefix. */
	__u32 borrowed_slot, borrowed_sequence;
	struct ndn_route route __attribute__((aligned(8)));
	__u32 pit_shard;	     /* See pit_shard_select(). */
	__u64 satisfied, remembered; /* Data: the ways that end, and those whose nonces stay. */
	__u16 trail[NDN_SIT_FACES];
	__u64 leaders[NDN_TOP_K_MAX]; /* The scores above the mark, highest first. */
	struct frame frame;
	struct ndn_token token; /* The arriving PitToken. */
	__u8 zeros[ETHER_FRAME_MIN];
	struct link_state link;
	struct signal signal;
	struct range hint; /* The names in ForwardingHint that are still to be tried. */
	__u32 hint_at;	   /* The element. */
	__u32 parameters_digest_at;
	int shift; /* Of a splice. */
	struct sha256 sha;

	__u64 name_sums[NDN_NAME_MAX / 8 + 1]; /* The hash's sum before each word. */
	__u16 prefix_len[NDN_COMPONENTS_MAX];  /* Bytes up to the end of each component. */
	__u16 matches[WORK_OUTPUTS];	       /* Lengths of the prefixes that have PIT entries. */
	struct output outputs[WORK_OUTPUTS];
};
_Static_assert(sizeof(struct work) <= 32768, "the kernel's limit for a per-CPU value");
_Static_assert(sizeof(struct work) >= WORK_SPAN + NDN_FRAME_MAX + 64,
	       "any offset plus any length must verify");

static __always_inline __u8 *work_at(struct work *w, __u32 at)
{
	return (__u8 *)w + bounded(at, WORK_SPAN);
}

/* For changing the body. */
static __always_inline __u8 *work_edit(struct work *w, __u32 at)
{
	w->packet.edited = true;
	w->packet.body_sum = 0;
	return work_at(w, at);
}

/* Where the buffer is free, behind the frame. */
static __always_inline __u32 work_spare_at(const struct work *w)
{
	return (WORK_FRAME_AT + w->frame_len + 63) & -64;
}

static __always_inline void work_begin(struct work *w, __u32 ifindex, __u32 frame_len, bool in_xdp)
{
	__builtin_memset(&w->packet, 0, sizeof(w->packet));
	w->ifindex = ifindex;
	w->frame_len = frame_len;
	w->in_xdp = in_xdp;
}

/* Most hits need no time, so it waits until somebody asks. */
static __always_inline __u64 work_now_ns(struct work *w, const struct ndn_settings *settings)
{
	if (!w->packet.now_ns)
		w->packet.now_ns = settings->clock_ns ?: clock_recent_ns(&w->clock);
	return w->packet.now_ns;
}

/* The same where a tick would matter: for freshness, and for short lifetimes. */
static __always_inline __u64 work_exact_ns(struct work *w, const struct ndn_settings *settings)
{
	w->packet.now_ns = settings->clock_ns ?: platform_clock_ns();
	return w->packet.now_ns;
}

/* Runs a long loop. Each step's context points to the pointer to the work. */
static __always_inline void work_loop(struct work *w, __u32 limit,
				      long (*step)(__u32 index, void *context))
{
	platform_loop(limit, step, &w);
}

#endif
