/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The frames of a workload. Names are a prefix and an id, and all have the same length. */
#ifndef NDNXDP_BENCH_PATTERN_H
#define NDNXDP_BENCH_PATTERN_H

#include <net/ethernet.h>

#include "user/bench/layout.h"
#include "user/ndn/name.h"
#include "user/net/ip.h"

/* With an id this makes a name of 36 bytes. */
#define PATTERN_PREFIX "/example/benchmark/data"
#define PATTERN_PREFIX_MAX 128
#define PATTERN_MTU_MIN 1280
#define PATTERN_CONTENT 1024
#define PATTERN_CONTENT_MAX 8500

/* A link header that holds a number. A type of 0 leaves it out. */
struct pattern_mark {
	uint32_t type;
	uint64_t value;
};

/* Where frames come from and go to. Without an address family they are plain Ethernet. */
struct pattern_link {
	uint8_t local_mac[ETH_ALEN], remote_mac[ETH_ALEN];
	struct ip_address local_ip, remote_ip;
	uint32_t mtu;
};

struct pattern {
	struct name_buf prefix;
	uint32_t content_len;
	uint32_t token_len; /* Data has room for a PitToken of this length. */
	struct pattern_mark interest_mark, data_mark;
	struct pattern_link link;
};

/* One Data: a frame, or several if it does not fit the MTU. */
struct pattern_data {
	uint8_t frames[BENCH_DATA_MAX];
	struct bench_shape shapes[BENCH_FRAGMENTS];
	uint32_t count;
	uint32_t packet_len; /* Without any link header. */
	uint32_t content_at; /* In the first frame. */
};

/* Starts a pattern on the NDN multicast group. Reports a bad prefix. */
int pattern_init(struct pattern *pattern, const char *prefix, uint32_t content_len);

uint32_t pattern_header_len(const struct pattern *pattern);
void pattern_name(const struct pattern *pattern, uint64_t id, struct name_buf *name);
void pattern_interest(const struct pattern *pattern, uint64_t id, uint32_t nonce,
		      uint8_t frame[BENCH_INTEREST_MAX], struct bench_shape *shape);

/* Fragments are numbered after the serial. With serial 0 all are 0, as a template needs. Reports an
 * MTU that is too small. */
int pattern_data(const struct pattern *pattern, uint64_t id, uint64_t serial,
		 struct pattern_data *data);

#endif
