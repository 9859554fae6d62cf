// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/name.h"

#include "bpf/block.h"
#include "bpf/tlv.h"

#define COMPONENT_TYPE_MAX 65535

/* Components are read in batches, so that the verifier walks two short loops and no long one. */
#define COMPONENT_BATCH 32
#define COMPONENTS_SKIMMED 12

int name_scan_batch(struct work *w);

static __always_inline enum ndn_reason component_check(struct work *w,
						       const struct element *component)
{
	if (component->type == TLV_GENERIC_COMPONENT)
		return NDN_OK;
	if (component->type <= TLV_PARAMETERS_DIGEST) {
		if (element_len(component) != NDN_DIGEST_LEN)
			return NDN_BAD_NAME;
		if (component->type == TLV_IMPLICIT_DIGEST) {
			w->packet.ends_in_digest = component->end == w->packet.name.end;
		} else {
			w->packet.parameters_digests = 1 + !!w->packet.parameters_digests;
			w->parameters_digest_at = component->at;
		}
	}
	return component->type > COMPONENT_TYPE_MAX ? NDN_BAD_NAME : NDN_OK;
}

NDN_GLOBAL int name_scan_batch(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	for (int i = 0; i < COMPONENT_BATCH && w->cursor < w->packet.name.end; i++) {
		struct element component;

		if (element_next(w, w->packet.name.end, &component) ||
		    component_check(w, &component))
			return NDN_BAD_NAME;
		w->prefix_len[bounded(w->packet.components++, NDN_COMPONENTS_MAX)] =
			component.end - w->packet.name.at;
	}
	return NDN_OK;
}

NDN_GLOBAL int name_hash_words(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	const __u8 *name;
	__u64 sum = 0;
	__u32 words;

	if (!w)
		return NDN_INTERNAL;
	name = work_at(w, w->packet.name.at);
	words = range_len(w->packet.name) / 8;
	w->name_sums[0] = 0;
	for (__u64 i = 0; i < NDN_NAME_MAX / 8; i++) {
		if (i >= opaque(words))
			break;
		sum += hash_word(load64(name + i * 8), settings->hash_key[i]);
		w->name_sums[i + 1] = sum;
	}
	w->packet.hash = name_hash_prefix(w, settings, range_len(w->packet.name));
	return NDN_OK;
}

static __always_inline enum name_scope name_scope(struct work *w)
{
	const __u8 *first = work_at(w, w->packet.name.at);
	__u64 text = swap64(load64(first + 2));

	if (!w->packet.components || first[0] != TLV_GENERIC_COMPONENT)
		return SCOPE_GLOBAL;
	if (first[1] == 9 && text == 0x6c6f63616c686f73 /* localhos */ && first[10] == 't')
		return SCOPE_LOCALHOST;
	if (first[1] == 8 && text == 0x6c6f63616c686f70 /* localhop */)
		return SCOPE_LOCALHOP;
	return SCOPE_GLOBAL;
}

/* Passes over the leading components that have one byte each of type and length, and no rule. */
static __always_inline void components_skim(struct work *w)
{
	const __u8 *name = work_at(w, w->packet.name.at);
	__u64 len = range_len(w->packet.name), at = 0;
	__u32 count;

#pragma GCC unroll 12
	for (count = 0; count < COMPONENTS_SKIMMED; count++) {
		const __u8 *component = name + bounded(at, NDN_NAME_MAX * 2);
		__u64 end = at + 2 + component[1];

		if (end > len || component[1] >= TLV_TWO_BYTES ||
		    (__u8)(component[0] - TLV_PARAMETERS_DIGEST - 1) >=
			    TLV_TWO_BYTES - TLV_PARAMETERS_DIGEST - 1)
			break;
		w->prefix_len[count] = end;
		at = end;
	}
	w->packet.components = count;
	w->cursor = w->packet.name.at + at;
}

static __always_inline enum ndn_reason components_scan(struct work *w)
{
	w->packet.ends_in_digest = false;
	components_skim(w);
	for (int i = 0; i < NDN_COMPONENTS_MAX / COMPONENT_BATCH && w->cursor < w->packet.name.end;
	     i++)
		if (name_scan_batch(w))
			return NDN_BAD_NAME;
	w->packet.scope = name_scope(w);
	return name_hash_words(w);
}

NDN_GLOBAL int name_scan(struct work *w, __u32 end)
{
	enum ndn_reason reason;
	struct element name;

	if (!w)
		return NDN_INTERNAL;
	reason = element_read(w, w->cursor, end, &name);
	if (reason)
		return reason;
	if (name.type != TLV_NAME)
		return NDN_BAD_NAME;
	if (element_len(&name) > NDN_NAME_MAX)
		return NDN_NAME_TOO_LONG;
	w->packet.name = (struct range){ name.at, name.end };
	return components_scan(w);
}

NDN_GLOBAL int name_index(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	return components_scan(w);
}

NDN_GLOBAL int name_equals_at(struct work *w, __u32 at, __u32 len)
{
	return w && bytes_equal(work_at(w, w->packet.name.at), work_at(w, at), len, NDN_NAME_MAX);
}
