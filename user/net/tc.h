/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Our direct-action BPF filter on an interface's ingress, among the filters of others. */
#ifndef NDNXDP_NET_TC_H
#define NDNXDP_NET_TC_H

#include <stdbool.h>

#include "user/net/netlink.h"

struct tc_filter {
	uint32_t program;  /* 0 if the filter is absent. */
	uint16_t priority; /* Its own, or else the first that is free. */
	bool alone;	   /* No other filter is there, on ingress or egress. */
};

/* Whether the interface has a clsact or ingress qdisc: 1, 0 or an error. */
int tc_qdisc_exists(struct netlink *netlink, uint32_t ifindex);
int tc_qdisc_add(struct netlink *netlink, uint32_t ifindex);
int tc_qdisc_delete(struct netlink *netlink, uint32_t ifindex);

int tc_filter_find(struct netlink *netlink, uint32_t ifindex, struct tc_filter *filter);

/* Adds the filter, or changes its program atomically. */
int tc_filter_set(struct netlink *netlink, uint32_t ifindex, uint16_t priority, int fd);
int tc_filter_delete(struct netlink *netlink, uint32_t ifindex, uint16_t priority);

#endif
