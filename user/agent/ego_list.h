/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an agent tells its neighbours: its id, and those of the neighbours that it has heard. */
#ifndef NDNXDP_AGENT_EGO_LIST_H
#define NDNXDP_AGENT_EGO_LIST_H

#include "include/limits.h"
#include "user/ndn/tlv.h"

/* Ids are random and not 0. On the wire each is 8 bytes in network order, the agent's first. */
struct ego_list {
	uint64_t id;
	uint32_t count;
	uint64_t neighbours[NDN_FACES_MAX];
};

void ego_list_encode(struct tlv_writer *w, const struct ego_list *list);

/* Takes a Data's content. Returns 0 or -EBADMSG, and reports nothing. */
int ego_list_decode(struct span content, struct ego_list *list);

struct ego_result {
	double centrality;
	uint32_t unconfirmed; /* Claims of a link that its other end does not make. */
};

/* Takes each neighbour's list, or NULL for one that has sent none. No two have the same id. */
int ego_lists_evaluate(const struct ego_list *const *lists, uint32_t count,
		       struct ego_result *result);

#endif
