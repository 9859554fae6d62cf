// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/ego_list.h"

#include <errno.h>
#include <stdlib.h>

#include "user/plan/ego.h"
#include "user/util/log.h"

#define ID_LEN 8
#define TLV_EGO_ID 200
#define TLV_EGO_NEIGHBOURS 202

void ego_list_encode(struct tlv_writer *w, const struct ego_list *list)
{
	size_t neighbours;

	tlv_put_fixed(w, TLV_EGO_ID, list->id, ID_LEN);
	neighbours = tlv_open(w, TLV_EGO_NEIGHBOURS, (size_t)list->count * ID_LEN);
	for (uint32_t i = 0; i < list->count; i++) {
		uint64_t id = htobe64(list->neighbours[i]);

		tlv_put_raw(w, (struct span){ (const uint8_t *)&id, ID_LEN });
	}
	tlv_close(w, neighbours);
}

int ego_list_decode(struct span content, struct ego_list *list)
{
	struct span id, ids;

	if (tlv_search(content, TLV_EGO_ID, &id) || tlv_to_nni(id, &list->id) || !list->id ||
	    tlv_search(content, TLV_EGO_NEIGHBOURS, &ids) || ids.len % ID_LEN ||
	    ids.len > sizeof(list->neighbours))
		return -EBADMSG;
	list->count = ids.len / ID_LEN;
	for (size_t i = 0; i < list->count; i++)
		tlv_to_nni((struct span){ ids.data + i * ID_LEN, ID_LEN }, &list->neighbours[i]);
	return 0;
}

static bool claims(const struct ego_list *list, const struct ego_list *other)
{
	for (uint32_t i = 0; list && other && i < list->count; i++)
		if (list->neighbours[i] == other->id)
			return true;
	return false;
}

int ego_lists_evaluate(const struct ego_list *const *lists, uint32_t count,
		       struct ego_result *result)
{
	struct ego_neighbour *neighbours = calloc(count + 1, sizeof(*neighbours));
	uint32_t *links = calloc((size_t)count * count + 1, sizeof(*links));
	int err = neighbours && links ? 0 : fail(-ENOMEM, "out of memory for neighbour lists");

	*result = (struct ego_result){ 0 };
	for (uint32_t a = 0; !err && a < count; a++) {
		uint32_t *own = links + (size_t)a * count;

		neighbours[a] = (struct ego_neighbour){ .id = a, .neighbours = own };
		for (uint32_t b = 0; b < count; b++) {
			if (a == b || !claims(lists[a], lists[b]))
				continue;
			own[neighbours[a].count++] = b;
			result->unconfirmed += !claims(lists[b], lists[a]);
		}
	}
	err = err ?: ego_betweenness(neighbours, count, &result->centrality);
	free(neighbours);
	free(links);
	return err;
}
