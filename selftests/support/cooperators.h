/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Controllers on host routers, for tests that play their transport. */
#ifndef NDNXDP_SELFTESTS_SUPPORT_COOPERATORS_H
#define NDNXDP_SELFTESTS_SUPPORT_COOPERATORS_H

#include "user/coop/coop.h"
#include "user/datapath/host.h"

#define SECOND_NS 1000000000ULL

struct cooperator {
	struct host_router router;
	struct coop *coop;
};

/* Fills in the config's tables and interval. Face 1 is a user's, and the neighbours' follow. */
void cooperator_start(struct cooperator *c, const char *scheme, struct coop_config config);
void cooperator_stop(struct cooperator *c);

/* The item /o/NUMBER. It lasts until the next call. */
struct span item_named(unsigned int number);

/* Puts an item in the store, or has a user ask for it. */
void cooperator_store(struct cooperator *c, unsigned int item);
void cooperator_ask(struct cooperator *c, unsigned int item);

/* The data path's advice on an item, and its holder set. */
union ndn_item advice_on(struct cooperator *c, unsigned int item);
const struct ndn_holders *holders_of(struct cooperator *c, unsigned int item);

#endif
