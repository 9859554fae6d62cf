/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What agents tell each other, as bytes. docs/cooperation.md has the format. Nothing reports. */
#ifndef NDNXDP_COOP_DIGEST_H
#define NDNXDP_COOP_DIGEST_H

#include "include/coop.h"
#include "user/ndn/tlv.h"

#define DIGEST_BYTES_MAX (16 << 20)
#define DIGEST_LABELS_MAX 1024

enum digest_kind {
	DIGEST_NEWS,	 /* Shows that the agent lives, and has the versions of the others. */
	DIGEST_HOLDINGS, /* The whole store. */
	DIGEST_CHANGES,	 /* All that has come and gone since then. */
	DIGEST_DEMAND,
	DIGEST_KIND_COUNT
};

extern const char *const digest_kind_names[DIGEST_KIND_COUNT];

/* A field's TLV type is its number plus DIGEST_TYPE_FIRST. An absent one is 0. */
enum digest_field {
	DIGEST_KIND,
	DIGEST_TOPOLOGY, /* Its fingerprint. */
	DIGEST_NODE,
	DIGEST_VERSION,
	DIGEST_HOLDINGS_VERSION, /* In changes: the one that they apply to. */
	DIGEST_CHANGES_VERSION,
	DIGEST_DEMAND_VERSION,
	DIGEST_INTERVAL_MS, /* Until the next news. */
	DIGEST_COMMUNITY,   /* Its lowest node, plus 1. */
	DIGEST_CACHE,	    /* The community's, plus 1. */
	DIGEST_TOTAL,	    /* The sum of all counts, listed or not. */
	DIGEST_RATE,	    /* Requests in 1000 seconds. */
	DIGEST_FIELD_COUNT
};

#define DIGEST_TYPE_FIRST 128

enum digest_flag {
	DIGEST_HELD = 1 << 0,
	DIGEST_PINNED = 1 << 1,
	DIGEST_RISING = 1 << 2,
};

struct digest {
	uint64_t fields[DIGEST_FIELD_COUNT];
	struct span labels; /* Weisfeiler-Lehman labels: ascending, of 32 bits, big-endian. */
	struct span entries;
};

/* Each is coded against the one before it, so a run of them shares one of these, from zeros. */
struct digest_entry {
	uint8_t name[NDN_REPORT_NAME];
	uint8_t name_len;
	uint8_t flags;
	float count; /* Within 5%. Only demand has it. */
};

/* The most that a digest can take with so many entries and name bytes. */
size_t digest_room(size_t entries, size_t name_bytes);

/* Writes all but the entries, which follow in the order of their names. */
void digest_put_head(struct tlv_writer *w, const struct digest *digest);
void digest_put_entry(struct tlv_writer *w, enum digest_kind kind, struct digest_entry *last,
		      struct span name, uint8_t flags, float count);

/* Checks every byte. Returns 0 or -EBADMSG. The digest points into the input. */
int digest_decode(struct span input, struct digest *digest);

/* Takes the next entry off a decoded digest, or returns false. */
bool digest_next(struct digest *digest, struct digest_entry *entry);

static inline struct span digest_name(const struct digest_entry *entry)
{
	return (struct span){ entry->name, entry->name_len };
}

#endif
