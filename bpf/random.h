/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Chance. It is a secret function of name, face and time, so XDP, TC and the host agree. */
#ifndef NDNXDP_BPF_RANDOM_H
#define NDNXDP_BPF_RANDOM_H

#include "bpf/work.h"
#include "include/hash.h"

/* Draws for different purposes are independent. */
enum random_purpose {
	RANDOM_NONCE = 1,
	RANDOM_SCORE,
	RANDOM_ADMIT,
	RANDOM_TARGET,
	RANDOM_PATH,
};

static __always_inline __u64 work_random(struct work *w, const struct ndn_settings *settings,
					 enum random_purpose purpose)
{
	__u64 moment = hash_mix(work_now_ns(w, settings) ^ settings->seed);

	return hash_mix(moment + w->packet.hash + (w->packet.face << 8 | purpose) * HASH_GOLDEN);
}

#endif
