// SPDX-License-Identifier: GPL-2.0-or-later
/* Trails: the faces that an item's Data has left by lead to those who may still have it. */
#include "bpf/rescue/rescue.h"
#include "bpf/strategy.h"
#include "maps/sit.h"

NDN_GLOBAL int rescue_trail(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (!w || settings->rescue.mode < NDN_RESCUE_SIT || !sit_read(w))
		return false;
		/* As a loop, clang 14 lays this out in a way that Linux 6.1 takes for a back edge.
		 */
#pragma GCC unroll 8
	for (int i = 0; i < NDN_SIT_FACES; i++) {
		if (!strategy_may_use(w, w->trail[i]))
			continue;
		strategy_add_search(w, w->trail[i], NDN_STAGE_TRAIL);
		if (settings->rescue.mode != NDN_RESCUE_SIT_ALL)
			break;
	}
	return w->packet.stage == NDN_STAGE_TRAIL;
}

/* A consumer finds an item by a prefix of its name, so that prefix needs a trail of its own. */
NDN_GLOBAL int rescue_note_data(struct work *w)
{
	if (!w || !sit_covers(w))
		return 0;
	sit_note_outputs(w, sit_item_len(w));
	if (w->packet.kind != NDN_DATA)
		return 0;
	for (__u32 i = 0; i < NDN_SIT_FACES && i < READ_ONCE(w->packet.match_count); i++)
		if (w->matches[i] < sit_item_len(w))
			sit_note_outputs(w, w->matches[i]);
	return 0;
}
