/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the load generator's BPF programs and user space agree on. */
#ifndef NDNXDP_BENCH_LAYOUT_H
#define NDNXDP_BENCH_LAYOUT_H

#include "include/hash.h"

#define BENCH_WINDOW 128    /* Interests in flight. */
#define BENCH_LAP 256	    /* Replies between two looks at the clock. */
#define BENCH_SAMPLES 16384 /* Of one round. */
#define BENCH_FRAGMENTS 8   /* Of one Data. */
#define BENCH_ID_LEN 8	    /* A name ends in a component with this many bytes, its id. */
#define BENCH_ROUTE_AHEAD 5 /* Where there are many routes, their number is this far before it. */
#define BENCH_INTEREST_MAX 320
#define BENCH_DATA_MAX 10240 /* All frames of one Data. */

#define BENCH_CHECKED_NAMES 4096

/* Where a frame has its variable fields, which are zero in a template. 0 stands for "none". */
struct bench_shape {
	__u32 at; /* Of the frame among the templates. */
	__u32 len;
	__u32 id_at;
	__u32 nonce_at;
	__u32 sequence_at;
	__u32 token_at;
};

/* Fixed at load time, so that the verifier removes the code for whatever a run does not use. */
struct bench_config {
	__u8 interest_frame[BENCH_INTEREST_MAX];
	struct bench_shape interest;
	struct bench_shape data[BENCH_FRAGMENTS];
	__u32 fragments;
	__u32 header_len; /* Ethernet, IP and UDP. */
	__u32 name_len;
	__u32 token_len;
	__u32 routes;
	__u32 ifindex; /* The consumer's. */
	__u32 checked; /* Content depends on the name, and the consumer compares every byte. */
	__u32 content_at, content_len;
	__u32 jumbo; /* A frame may arrive in several buffers. */
} __attribute__((aligned(8)));

enum bench_order {
	BENCH_FRESH,  /* No name comes twice. */
	BENCH_CYCLE,  /* All names in turn. */
	BENCH_RANDOM, /* Any of the names. */
	BENCH_LISTED, /* The ids in the list, in turn. */
};

struct bench_counts {
	__u64 sent, answered, nacked;
	__u64 bytes;   /* Of Data. */
	__u64 wrong;   /* Checked Data that differs from the producer's. */
	__u64 unasked; /* Checked Data that the consumer was not waiting for. */
	__u64 produced;
};

/* One receive queue feeds each end, so nothing here needs to be atomic. */
struct bench_state {
	struct bench_counts counts;
	__u64 limit;	   /* The consumer stops when it has sent this many, */
	__u64 deadline_ns; /* or at the first lap after this time */
	__u32 min_samples; /* at which it has this many samples. */
	__u32 order;
	__u32 names;
	__u32 latency; /* Samples are round-trip times, and not the times at which laps ended. */
	__u64 first_id;
	__u64 launch_sequence; /* Of the first Interest of a round. */
	__u32 window;
	__u32 sample_count;
	__u64 lap_end; /* In replies. */
	__u64 end_ns;  /* When the last reply came. */
	__u64 produce_limit;
	__u64 samples[BENCH_SAMPLES];
};

/* The bare store's hash of a name. */
NDN_INLINE __u64 bench_name_hash(const __u8 *name, __u32 len)
{
	__u64 sum = hash_word(load64(name + len - 8), HASH_GOLDEN);

	for (__u32 at = 0; at + 8 < len; at += 8)
		sum += hash_word(load64(name + at), HASH_GOLDEN);
	return hash_mix(sum);
}

#endif
