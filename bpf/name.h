/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packet's name: its components, its scope, and the hashes of its prefixes. */
#ifndef NDNXDP_BPF_NAME_H
#define NDNXDP_BPF_NAME_H

#include "bpf/work.h"
#include "include/hash.h"

/* Makes the Name element at "at" the packet's. */
int name_scan(struct work *w, __u32 at, __u32 end);

/* These follow a change of packet.name: the first does all, and the second only the hashes. */
int name_index(struct work *w);
int name_hash_words(struct work *w);

/* Whether the len bytes at "at" are the name's first len bytes. */
int name_equals_at(struct work *w, __u32 at, __u32 len);

/* The hash of the name's first len bytes. */
static __always_inline __u64 name_hash_prefix(struct work *w, const struct ndn_settings *settings,
					      __u32 len)
{
	__u64 last = bounded(len & -8, 2L * NDN_NAME_MAX);

	if (last > NDN_NAME_MAX)
		return 0;
	return hash_finish(load64((__u8 *)w->name_sums + last),
			   load64(work_at(w, w->packet.name.at) + last),
			   load64((const __u8 *)settings->hash_key + last), len);
}

/* The bytes in the name's first "depth" components. */
static __always_inline __u32 name_depth_len(const struct work *w, __u32 depth)
{
	return depth ? w->prefix_len[bounded(depth - 1, NDN_COMPONENTS_MAX)] : 0;
}

#endif
