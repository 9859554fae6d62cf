/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SHA-256 as in FIPS 180-4. The kernel offers BPF programs none. */
#ifndef NDNXDP_BPF_SHA256_H
#define NDNXDP_BPF_SHA256_H

#include "bpf/work.h"

/* Hashes the buffer from at to end into w->sha.state, which then holds the digest's bytes. */
int sha256_range(struct work *w, __u32 at, __u32 end);

static __always_inline bool sha256_equals(const struct work *w, const __u8 *digest)
{
	const __u8 *own = (const __u8 *)w->sha.state;

	return !((load64(own) ^ load64(digest)) | (load64(own + 8) ^ load64(digest + 8)) |
		 (load64(own + 16) ^ load64(digest + 16)) |
		 (load64(own + 24) ^ load64(digest + 24)));
}

#endif
