// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/contest.h"

NDN_GLOBAL int contest_clamp(struct work *w, __u64 max)
{
	if (!w)
		return 0;
	if (w->packet.mark > max) {
		w->packet.mark = max;
		w->packet.clamped = true;
	}
	for (__u32 i = 0; i < NDN_TOP_K_MAX - 1 && i < READ_ONCE(w->packet.leader_count); i++) {
		if (w->leaders[i] > max) {
			w->leaders[i] = max;
			w->packet.clamped = true;
		}
	}
	return 0;
}

/* Sorts the score in among the leaders. Whatever falls off their end competes for the mark. */
NDN_GLOBAL int contest_enter(struct work *w, __u32 k)
{
	__u64 moving;
	__u32 i;

	if (!w)
		return 0;
	moving = w->packet.score;
	for (i = 0; i < NDN_TOP_K_MAX - 1 && i + 1 < opaque(k); i++) {
		__u64 leader = i < READ_ONCE(w->packet.leader_count) ? w->leaders[i] : 0;

		w->leaders[i] = leader > moving ? leader : moving;
		moving = leader > moving ? moving : leader;
	}
	w->packet.leader_count = i;
	if (moving > w->packet.mark)
		w->packet.mark = moving;
	return 0;
}
