// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's published digests. The one before the latest stays for fetches under way. */
#include <sys/param.h>

#include "user/coop/controller.h"

static int name_compare(const void *a, const void *b)
{
	const struct known *x = ((const struct claim_entry *)a)->item;
	const struct known *y = ((const struct claim_entry *)b)->item;

	return memcmp(x->name, y->name, MIN(x->name_len, y->name_len))
		       ?: COMPARE(x->name_len, y->name_len);
}

/* What does not fit in the largest digest is left out. */
struct span edition_publish(struct coop *coop, enum digest_kind kind, struct digest *head,
			    struct claims *list)
{
	struct edition *editions = coop->editions[kind];
	struct digest_entry last = { 0 };
	struct tlv_writer w = { 0 };
	size_t name_bytes = 0;

	if (list->count)
		qsort(list->at, list->count, sizeof(*list->at), name_compare);
	claims_for_each(entry, list)
		name_bytes += entry->item->name_len;
	w.size = MIN(digest_room(list->count, name_bytes), DIGEST_BYTES_MAX);
	w.data = malloc(w.size);
	if (!w.data)
		return (struct span){ 0 };
	head->fields[DIGEST_KIND] = kind;
	head->fields[DIGEST_TOPOLOGY] = coop->config.atlas->fingerprint;
	head->fields[DIGEST_NODE] = coop->config.node;
	head->fields[DIGEST_VERSION] = coop->version;
	digest_put_head(&w, head);
	claims_for_each(entry, list)
		digest_put_entry(&w, kind, &last, known_name(entry->item), entry->flags,
				 entry->count);
	free(editions[1].bytes);
	editions[1] = editions[0];
	editions[0] = (struct edition){ coop->version, realloc(w.data, w.len) ?: w.data, w.len };
	return (struct span){ editions[0].bytes, w.len };
}

struct span coop_digest(const struct coop *coop, enum digest_kind kind, uint64_t version)
{
	for (const struct edition *e = coop->editions[kind]; e < coop->editions[kind] + 2; e++)
		if (kind == DIGEST_NEWS || e->version == version)
			return (struct span){ e->bytes, e->len };
	return (struct span){ 0 };
}

void editions_release(struct coop *coop)
{
	for (int kind = 0; kind < DIGEST_KIND_COUNT; kind++) {
		free(coop->editions[kind][0].bytes);
		free(coop->editions[kind][1].bytes);
	}
}
