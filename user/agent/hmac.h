/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packets between agents, signed with HMAC-SHA256 under a key that all of them share. */
#ifndef NDNXDP_AGENT_HMAC_H
#define NDNXDP_AGENT_HMAC_H

#include "user/ndn/packet.h"

#define SIGNATURE_HMAC_SHA256 4
#define HMAC_KEY_MIN 16
#define HMAC_KEY_MAX 1024

struct hmac_key {
	size_t len; /* 0 for none, under which nothing is valid. */
	uint8_t bytes[HMAC_KEY_MAX];
};

/* The key is the file's bytes, without white space at the end. Errors are reported. */
int hmac_key_load(struct hmac_key *key, const char *path);

/* A signature proves the sender, not the time: put a nonce or a version under it. */
void hmac_data_encode(struct tlv_writer *w, const struct data *data, const struct hmac_key *key);
void hmac_interest_encode(struct tlv_writer *w, const struct interest *interest,
			  const struct hmac_key *key);

/* Each takes a decoded packet. */
bool hmac_data_valid(const struct data *data, const struct hmac_key *key);
bool hmac_interest_valid(const struct interest *interest, const struct hmac_key *key);

#endif
