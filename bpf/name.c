// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/name.h"

#include "bpf/block.h"
#include "bpf/tlv.h"

#define COMPONENT_TYPE_MAX 65535

/* Components are read in batches, so that the verifier walks two short loops and no long one. */
#define COMPONENT_BATCH 32

/* A name within these bounds is read without a loop. No length of three bytes fits in it. */
#define SHORT_NAME_MAX 127
#define SHORT_NAME_COMPONENTS 16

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

static __always_inline __u64 words_sum(struct work *w, const __u8 *name, __u32 len, const __u32 max)
{
	const __u64 *key = settings_get()->hash_key, end = opaque(len);
	__u64 sum = 0;

#pragma GCC unroll 16
	for (__u64 i = 0; i < max / 8; i++) {
		if (i * 8 + 8 > end)
			break;
		sum += hash_word_at(name + i * 8, &key[i]);
		w->name_sums[i + 1] = sum;
	}
	return sum;
}

NDN_GLOBAL int name_hash_words(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	words_sum(w, work_at(w, w->packet.name.at), range_len(w->packet.name), NDN_NAME_MAX);
	w->packet.hash = name_hash_prefix(w, settings_get(), range_len(w->packet.name));
	return NDN_OK;
}

/* For a name that has a first component. */
static __always_inline enum name_scope name_scope(const __u8 *first)
{
	__u64 text = swap64(load64(first + 2));

	if (text >> 32 != 0x6c6f6361 /* loca */ || first[0] != TLV_GENERIC_COMPONENT)
		return SCOPE_GLOBAL;
	if (first[1] == 9 && text == 0x6c6f63616c686f73 /* localhos */ && first[10] == 't')
		return SCOPE_LOCALHOST;
	if (first[1] == 8 && text == 0x6c6f63616c686f70 /* localhop */)
		return SCOPE_LOCALHOP;
	return SCOPE_GLOBAL;
}

NDN_GLOBAL int name_index(struct work *w)
{
	if (!w)
		return NDN_INTERNAL;
	w->packet.ends_in_digest = false;
	w->packet.components = 0;
	w->cursor = w->packet.name.at;
	for (int i = 0; i < NDN_COMPONENTS_MAX / COMPONENT_BATCH && w->cursor < w->packet.name.end;
	     i++)
		if (name_scan_batch(w))
			return NDN_BAD_NAME;
	w->packet.scope =
		w->packet.components ? name_scope(work_at(w, w->packet.name.at)) : SCOPE_GLOBAL;
	return name_hash_words(w);
}

/* Indexes a short name, unless some component has a long type, a rule to check, or a fault. */
static __always_inline bool components_skim(struct work *w, const __u8 *name, __u32 len)
{
	const __u64 end = opaque(len);
	__u64 at = 0;

#pragma GCC unroll 16
	for (__u32 count = 0; count < SHORT_NAME_COMPONENTS; count++) {
		const __u8 *component = name + at;

		if (opaque(component[0]) - TLV_PARAMETERS_DIGEST - 1 >=
		    TLV_TWO_BYTES - TLV_PARAMETERS_DIGEST - 1)
			return false;
		at += 2 + component[1];
		w->prefix_len[count] = at;
		if (at >= end) {
			w->packet.components = count + 1;
			return at == end;
		}
	}
	return false;
}

static __always_inline bool name_skim(struct work *w, const __u8 *name, __u32 len)
{
	__u64 sum = words_sum(w, name, len, SHORT_NAME_MAX);
	__u64 last = bounded(len & -8, SHORT_NAME_MAX + 1);

	w->packet.hash = hash_finish(sum, load64(name + last),
				     load64((__u8 *)settings_get()->hash_key + last), len);
	w->packet.scope = name_scope(name);
	w->packet.ends_in_digest = false;
	return components_skim(w, name, len);
}

NDN_INLINED int name_scan(struct work *w, __u32 at, __u32 end)
{
	struct element name;

	if (!element_expect(w, at, end, TLV_NAME, &name))
		return tlv_read_long(w, at, end) ?: NDN_BAD_NAME;
	if (element_len(&name) > NDN_NAME_MAX)
		return NDN_NAME_TOO_LONG;
	w->packet.name = (struct range){ name.at, name.end };
	if (element_len(&name) <= SHORT_NAME_MAX &&
	    name_skim(w, work_at(w, name.at), element_len(&name)))
		return NDN_OK;
	return name_index(w);
}

NDN_GLOBAL int name_equals_at(struct work *w, __u32 at, __u32 len)
{
	return w && bytes_equal(work_at(w, w->packet.name.at), work_at(w, at), len, NDN_NAME_MAX);
}
