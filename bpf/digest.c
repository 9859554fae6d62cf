// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/digest.h"

#include "bpf/block.h"
#include "bpf/name.h"
#include "bpf/sha256.h"
#include "maps/cs.h"
#include "maps/pit.h"

#define DIGEST_COMPONENT_LEN (2 + NDN_DIGEST_LEN)
#define MARK_ATTEMPTS 8

NDN_GLOBAL int digest_check_parameters(struct work *w)
{
	if (!w || w->packet.parameters_digests != 1 || !w->packet.parameters_at)
		return NDN_BAD_PARAMETERS;
	if (w->in_xdp)
		return NDN_DEFER;
	sha256_range(w, w->packet.parameters_at, w->packet.body.end);
	return sha256_equals(w, work_at(w, w->parameters_digest_at)) ? NDN_OK : NDN_BAD_PARAMETERS;
}

NDN_GLOBAL int digest_lookup(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	struct range interest;
	__u32 selectors;
	__u64 hash;
	bool found;

	if (!w)
		return false;
	interest = w->packet.body;
	selectors = w->packet.selectors;
	hash = w->packet.hash;
	w->packet.name.end -= DIGEST_COMPONENT_LEN;
	w->packet.hash = name_hash_prefix(w, settings, range_len(w->packet.name));
	w->packet.selectors &= ~NDN_CAN_BE_PREFIX;
	found = cs_lookup(w);
	w->packet.name.end += DIGEST_COMPONENT_LEN;
	w->packet.hash = hash;
	w->packet.selectors = selectors;
	if (!found)
		return false;
	sha256_range(w, w->packet.body.at, w->packet.body.end);
	if (sha256_equals(w, work_at(w, w->packet.name.end - NDN_DIGEST_LEN)))
		return true;
	w->packet.body = interest;
	w->packet.body_sum = 0;
	return false;
}

static __always_inline void mark_raise(__u32 *mark, __u32 until_s)
{
	for (int i = 0; mark && i < MARK_ATTEMPTS; i++) {
		__u32 seen = READ_ONCE(*mark);

		if (seen >= until_s || platform_cas(mark, seen, until_s))
			break;
	}
}

NDN_GLOBAL int digest_await(struct work *w)
{
	struct ndn_settings *settings = settings_get();
	__u32 until_s;
	__u64 hash;

	if (!w)
		return 0;
	hash = name_hash_prefix(w, settings, range_len(w->packet.name) - DIGEST_COMPONENT_LEN);
	until_s = digest_second(w->packet.now_ns + w->packet.period_ns) + 1;
	mark_raise(digest_mark(hash), until_s);
	mark_raise(&settings->digests_until_s, until_s);
	return 0;
}

NDN_GLOBAL int digest_append(struct work *w)
{
	__u32 at, len;
	__u8 *component;

	if (!w || range_len(w->packet.name) + DIGEST_COMPONENT_LEN > NDN_NAME_MAX)
		return false;
	sha256_range(w, w->packet.body.at, w->packet.body.end);
	at = work_spare_at(w);
	len = range_len(w->packet.name);
	bytes_copy(work_at(w, at), work_at(w, w->packet.name.at), len, NDN_NAME_MAX);
	component = work_at(w, at + len);
	component[0] = TLV_IMPLICIT_DIGEST;
	component[1] = NDN_DIGEST_LEN;
	copy32(component + 2, w->sha.state);
	w->packet.name = (struct range){ at, at + len + DIGEST_COMPONENT_LEN };
	name_hash_words(w);
	return true;
}
