/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Interests and Data. A decoded packet points into the bytes that it came from. Decoders return
 * 0 or -EBADMSG and report nothing; encoders leave their verdict in the writer.
 */
#ifndef NDNXDP_NDN_PACKET_H
#define NDNXDP_NDN_PACKET_H

#include "user/ndn/name.h"

#define SIGNATURE_DIGEST_SHA256 0

enum content_type {
	CONTENT_BLOB,
	CONTENT_LINK,
	CONTENT_KEY,
	CONTENT_NACK,
};

struct interest {
	struct span name;
	bool can_be_prefix, must_be_fresh;
	bool has_nonce, has_lifetime, has_hop_limit;
	uint8_t hop_limit;
	uint32_t nonce;	      /* Big-endian on the wire. */
	uint64_t lifetime_ms; /* Decoding supplies the default. */
	struct span hint;     /* Name elements. */
	struct span parameters;
	struct span signature_info, signature; /* Of a signed Interest. */
};

struct data {
	struct span name;
	uint64_t content_type;
	uint64_t freshness_ms;	 /* 0 is left out. */
	struct span final_block; /* One whole component. */
	struct span content;
	uint64_t signature_type;
	struct span signature;	 /* If absent, encoding computes a SHA-256 digest. */
	struct span signed_part; /* Set by decoding. */
};

void sha256_of(struct span bytes, uint8_t digest[NDN_DIGEST_LEN]);

/* Each takes or writes one whole element. Decoding checks the parameters digest. */
int interest_decode(struct span wire, struct interest *interest);
int data_decode(struct span wire, struct data *data);

/* With parameters, the name gains their digest unless it holds one. */
void interest_encode(struct tlv_writer *w, const struct interest *interest);
void data_encode(struct tlv_writer *w, const struct data *data);

/* Signs with a SHA-256 digest, as management commands are. "now_ms" is Unix time. */
void interest_encode_signed(struct tlv_writer *w, const struct interest *interest, uint64_t now_ms);

/* Whether a decoded Data has a SHA-256 digest for a signature, and the digest is right. */
bool data_digest_valid(const struct data *data);

/* Matches by name, CanBePrefix and implicit digest. "wire" is the whole Data. */
bool data_satisfies(const struct data *data, struct span wire, const struct interest *interest);

#endif
