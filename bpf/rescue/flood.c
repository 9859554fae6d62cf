// SPDX-License-Identifier: GPL-2.0-or-later
/* Scoped flooding: a copy for every face, hosts' included. */
#include "bpf/rescue/rescue.h"
#include "bpf/strategy.h"
#include "maps/face.h"

/* Two CPUs that spend at once may get one flood for free. */
static __always_inline bool budget_spend(const struct work *w, const struct ndn_rescue *rescue)
{
	struct ndn_flood_budget *budget = floods_at(w->packet.requester);
	__u64 spent_until_ns;

	if (!budget)
		return false;
	spent_until_ns = READ_ONCE(budget->spent_until_ns);
	if (spent_until_ns < w->packet.now_ns)
		spent_until_ns = w->packet.now_ns;
	spent_until_ns += rescue->flood_interval_ns;
	if (spent_until_ns > w->packet.now_ns + rescue->flood_burst_ns)
		return false;
	WRITE_ONCE(budget->spent_until_ns, spent_until_ns);
	return true;
}

static long flood_step(__u32 slot, void *context)
{
	struct work *w = *(struct work **)context;

	if ((face_flags_of(slot) & (NDN_FACE_UP | NDN_FACE_AGENT)) == NDN_FACE_UP &&
	    strategy_may_use(w, slot))
		strategy_add_search(w, slot, NDN_STAGE_FLOOD);
	return 0;
}

NDN_GLOBAL int rescue_flood(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (!w || !settings->rescue.mode || !w->packet.scope_left)
		return NDN_DEAD_END;
	if (!budget_spend(w, &settings->rescue))
		return NDN_FLOOD_LIMITED;
	work_loop(w, settings->face_slots, flood_step);
	return w->packet.stage == NDN_STAGE_FLOOD ? NDN_INTEREST_FORWARDED : NDN_DEAD_END;
}
