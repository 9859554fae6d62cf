// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/policy.h"

#include "bpf/policy/highest.h"

NDN_GLOBAL int policy_clamp(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);

	if (!w || !settings || !policy_sends_mark(&settings->policy))
		return 0;
	w->packet.clamped = w->packet.mark > settings->policy.centrality_max;
	if (w->packet.clamped)
		w->packet.mark = settings->policy.centrality_max;
	return 0;
}

NDN_GLOBAL int policy_forward(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);

	/* The origin's router answers rather than caches, so it stays out of the contest. */
	if (!w || !settings || w->route.flags & NDN_ROUTE_ORIGIN)
		return 0;
	if (settings->policy.scheme == NDN_SCHEME_BETW)
		highest_enter(&w->packet, settings->policy.centrality);
	return 0;
}

static __always_inline bool scheme_admits(struct work *w, const struct ndn_policy *policy)
{
	switch (policy->scheme) {
	case NDN_SCHEME_LCE:
		return true;
	case NDN_SCHEME_BETW:
		return highest_wins(&w->packet);
	default:
		return false;
	}
}

NDN_GLOBAL int policy_admit(struct work *w)
{
	const struct ndn_settings *settings = settings_at(0);

	return w && settings && scheme_admits(w, &settings->policy) &&
	       !(w->packet.route_flags & NDN_ROUTE_ORIGIN);
}
