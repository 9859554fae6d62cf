/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Answers the Interests for one version of an object, wherever its segments are kept. */
#ifndef NDNXDP_APPS_PRODUCER_H
#define NDNXDP_APPS_PRODUCER_H

#include "user/apps/uplink.h"

struct producer {
	struct span prefix;
	struct span object; /* The prefix and a version. */
	uint64_t segments;
	/* Writes one whole Data. An error, which it has reported, ends the service. */
	int (*write_segment)(void *store, uint64_t segment, struct tlv_writer *w);
	void *store;
	uint64_t answered, refused;
};

/* An uplink_handler whose context is a struct producer. What it cannot answer gets a Nack. */
int producer_answer(struct uplink *uplink, const struct message *interest, void *context);

/* Registers the prefix. From then on every uplink_receive() answers Interests. */
int producer_start(struct producer *producer, struct uplink *uplink);

/* Goes on answering, and returns 0 on a caught signal. */
int producer_run(struct uplink *uplink);

#endif
