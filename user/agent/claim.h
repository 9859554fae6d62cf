/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a port does to its interface, and the way back. "stop" uses this without an agent. */
#ifndef NDNXDP_AGENT_CLAIM_H
#define NDNXDP_AGENT_CLAIM_H

#include "user/agent/router.h"

/* A BPF program, by descriptor and by id. */
struct program {
	int fd;
	uint32_t id;
};

/* An interface as it was at some moment. */
struct claim_snapshot {
	struct claim claim;
	enum xdp_mode mode;
	int xdp_fd, tc_fd; /* -1 for none. */
};

/* 0 for a bad descriptor. */
uint32_t program_id(int fd);

/* Adds the programs that are pinned in a state folder to those that the router owns. */
void programs_own_pinned(struct router *router, const char *state);

/* Whether a program is a copy of ours that "ip link ... xdp obj" loaded and no router has set up.
 */
bool program_is_blank(uint32_t id);

/* The functions that return an error have reported it. */

/* Fails for an interface that is no Ethernet, or that has another owner's program. */
int claim_check(const struct router *router, const struct link_info *link);

/* Attaches the XDP program, in place of any other. XDP_MODE_NONE asks for the best mode. */
int claim_xdp(struct netlink *netlink, const struct link_info *link, struct program xdp,
	      enum xdp_mode wanted, struct claim *claim);

/* Notes what else must change, so that it can be saved before claim_complete() changes it. */
int claim_prepare(struct netlink *netlink, const struct link_info *link, struct claim *claim);
int claim_complete(struct netlink *netlink, const struct link_info *link, struct program tc,
		   const struct claim *claim);

/* The VLAN offloads that would hide tags from XDP and are on, or an unreported error. */
int claim_harmful_offloads(const struct link_info *link);

void claim_snapshot_take(struct netlink *netlink, const struct link_info *link,
			 const struct claim *claim, struct claim_snapshot *snapshot);
void claim_snapshot_free(struct claim_snapshot *snapshot);

/* Undoes what has been done since a snapshot, or all of it with NULL. Others' programs stay. */
int claim_revert(struct netlink *netlink, const struct router *router, struct claim *claim,
		 const struct claim_snapshot *snapshot);

#endif
