/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Recognises a network namespace, and finds it again, without keeping it alive. */
#ifndef NDNXDP_NET_NETNS_H
#define NDNXDP_NET_NETNS_H

#include <stdbool.h>
#include <stdint.h>

#define NETNS_BOOT_LEN 36

struct netns_id {
	char boot[NETNS_BOOT_LEN + 1];
	uint64_t inode;	 /* Finds candidates. It is reused once a namespace has gone. */
	uint64_t cookie; /* Unique within one boot. */
};

int netns_current(struct netns_id *id);
bool netns_equal(const struct netns_id *a, const struct netns_id *b);

/* Moves this thread there. Returns -ENOENT if neither a name nor a process leads to it. */
int netns_enter(const struct netns_id *id);

/* Whether netns_enter() would succeed. */
bool netns_exists(const struct netns_id *id);

#endif
