/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ways to split a topology into communities. They look at links alone, never at weights. */
#ifndef NDNXDP_PLAN_COMMUNITIES_H
#define NDNXDP_PLAN_COMMUNITIES_H

#include "user/plan/topology.h"

enum community_method {
	COMMUNITIES_EIGENVECTOR,
	COMMUNITIES_GIRVAN_NEWMAN,
	COMMUNITIES_SPECTRAL,
	COMMUNITIES_LEIDEN,
	COMMUNITIES_MCL,
};

/* All zeros is the default. */
struct community_request {
	enum community_method method;
	uint32_t count; /* 0 leaves it to the method. */
};

struct communities {
	uint32_t *of_node; /* Numbered from 0, in the order of their first nodes. */
	uint32_t count;
	double modularity;
	enum community_method method;
};

/* Reads METHOD[:COUNT]. Returns 0, or -EINVAL, which it has reported. */
int communities_parse(const char *text, struct community_request *request);
const char *communities_method_name(enum community_method method);

/* The caller frees communities->of_node. */
int communities_find(const struct topology *topology, const struct community_request *request,
		     struct communities *communities);

#endif
