// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/policy.h"

#include "bpf/policy/cenc.h"
#include "bpf/policy/contest.h"
#include "bpf/policy/frequency.h"
#include "bpf/policy/lcd.h"
#include "bpf/policy/modularity.h"
#include "bpf/policy/nice.h"
#include "bpf/random.h"
#include "maps/items.h"
#include "maps/reports.h"

int policy_scheme_admits(struct work *w);

NDN_INLINED int policy_clamp(struct work *w)
{
	const struct ndn_policy *policy = &settings_get()->policy;

	if ((w->packet.mark > policy->centrality_max || w->packet.leader_count) &&
	    policy_is_contest(policy) && policy->scheme != NDN_SCHEME_RANDOM)
		contest_clamp(w, policy->centrality_max);
	return 0;
}

NDN_INLINED int policy_forward(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	/* The origin's router answers rather than caches, so it stays out of the contest. */
	if (!policy_is_contest(&settings->policy) || w->route.flags & NDN_ROUTE_ORIGIN)
		return 0;
	/* A retransmission keeps its draw, since Data for either Interest may come. */
	if (settings->policy.scheme != NDN_SCHEME_RANDOM)
		w->packet.score = settings->policy.centrality;
	else if (!w->packet.score)
		w->packet.score = work_random(w, settings, RANDOM_SCORE) >> 32;
	return contest_enter(w, settings->policy.top_k);
}

/* What agents tell each other is asked for once, and would only take the place of content. */
static __always_inline bool is_between_agents(struct work *w)
{
	return load64(work_at(w, w->packet.name.at)) == 0x7064786e646e0608; /* /ndnxdp */
}

NDN_GLOBAL int policy_scheme_admits(struct work *w)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_policy *policy = &settings->policy;

	if (!w)
		return false;

	if (policy_is_contest(policy))
		return contest_won(&w->packet);
	if (policy_cooperates(policy) && is_between_agents(w))
		return false;
	switch (policy->scheme) {
	case NDN_SCHEME_NONE:
		return false;
	case NDN_SCHEME_BETW:
	case NDN_SCHEME_EGO:
		return policy->centrality > policy->threshold;
	case NDN_SCHEME_PROB:
		return work_random(w, settings, RANDOM_ADMIT) >> 32 < policy->chance;
	case NDN_SCHEME_LCD:
		return lcd_admit(&w->packet);
	case NDN_SCHEME_MODULARITY:
		return modularity_admit(&w->packet, policy->module);
	case NDN_SCHEME_NICE:
		nice_appraise(w);
		return true;
	case NDN_SCHEME_CENC:
		return !advice_holds(w, settings) || cenc_admit(w);
	default:
		return true;
	}
}

NDN_INLINED int policy_admit(struct work *w)
{
	const struct ndn_settings *settings = settings_get();

	if (settings->policy.scheme != NDN_SCHEME_LCE && !policy_scheme_admits(w))
		return false;
	if (w->packet.rescued && settings->policy.flags & NDN_POLICY_NO_RESCUED)
		return false;
	return !(w->packet.route_flags & NDN_ROUTE_ORIGIN);
}

/* Without its agent, a cooperating cache goes by the sketch. */
NDN_GLOBAL int policy_victim(struct work *w, struct ndn_set *set, __u32 ways, __u32 oldest)
{
	const struct ndn_settings *settings = settings_get();

	if (!w)
		return (int)oldest;
	if (!policy_cooperates(&settings->policy) || !advice_holds(w, settings))
		return frequency_victim(w, settings, oldest);
	if (settings->policy.scheme == NDN_SCHEME_CENC)
		return cenc_victim(w, set, ways);
	return settings->policy.flags & NDN_POLICY_LRU ? (int)oldest : nice_victim(w, ways, oldest);
}

NDN_GLOBAL int policy_stored(struct work *w, __u32 number, __u32 way)
{
	const struct ndn_settings *settings = settings_get();
	struct ndn_notes *notes = cs_notes_at(number);

	if (!w || !notes)
		return 0;
	WRITE_ONCE(notes->ways[bounded(way, NDN_SET_WAYS)], w->packet.note);
	return report_change(way * settings->cs_sets + number);
}
