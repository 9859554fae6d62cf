/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A full set takes a packet only if its name has lately been asked for more often than that of
 * the packet used longest ago. It needs nothing from other routers.
 */
#ifndef NDNXDP_BPF_POLICY_FREQUENCY_H
#define NDNXDP_BPF_POLICY_FREQUENCY_H

#include "maps/cs.h"
#include "maps/sketch.h"

static __always_inline int frequency_victim(struct work *w, const struct ndn_settings *settings,
					    __u32 oldest)
{
	const struct ndn_cs_slot *slot = cs_slot_in_set(settings, w->packet.hash, oldest);

	if (slot && sketch_estimate(w->packet.hash) <= sketch_estimate(slot->hash))
		return SET_NO_WAY;
	return (int)oldest;
}

#endif
