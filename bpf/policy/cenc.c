// SPDX-License-Identifier: GPL-2.0-or-later
#include "bpf/policy/cenc.h"

#include "maps/items.h"
#include "maps/reports.h"
#include "maps/set.h"

/* A PIT entry's score. The route's cost lies above these. */
enum cenc_want {
	WANT_ANY = 1 << 0,
	WANT_UNLESS_RISING = 1 << 1, /* The community cache will store a rising item. */
	WANT_COST_SHIFT = 8,
};

#define SCORE_NONE 0x7fffffffffffffffLL

int cenc_next_in_turn(struct ndn_set *set, const struct ndn_notes *notes, __u32 ways);

static __always_inline bool is_pinned(__u32 note)
{
	return (union ndn_traits){ .word = note }.flags & NDN_TRAIT_PINNED;
}

NDN_GLOBAL int cenc_forward(struct work *w)
{
	union ndn_traits route;

	if (!w || !report_is_due(&w->packet))
		return 0;
	route.word = item_of_route(w).value;
	w->packet.score |= (__u64)route.cost << WANT_COST_SHIFT |
			   (w->packet.target ? WANT_UNLESS_RISING : WANT_ANY);
	return 0;
}

NDN_GLOBAL int cenc_admit(struct work *w)
{
	union ndn_traits traits;

	if (!w)
		return false;
	traits.word = item_of_name(w).value;
	if (!traits.cost)
		traits.cost = w->packet.score >> WANT_COST_SHIFT;
	w->packet.note = traits.word;
	if (traits.flags & NDN_TRAIT_PINNED || w->packet.score & WANT_ANY)
		return true;
	return w->packet.score & WANT_UNLESS_RISING && !(traits.flags & NDN_TRAIT_RISING);
}

/* Makes a way the choice so far if it scores lower. Cost scales only a positive prospect. */
static __always_inline void weigh(struct work *w, const union ndn_traits *traits, __u32 way,
				  __u32 age)
{
	const __s32 *weights = settings_get()->coop.weights;
	__s64 score = weights[NDN_FEATURE_BIAS] + weights[NDN_FEATURE_LOCAL] * traits->local_level +
		      weights[NDN_FEATURE_COMMUNITY] * traits->community_level +
		      weights[NDN_FEATURE_AGE] * (__s32)age +
		      weights[NDN_FEATURE_RISING] * (traits->flags & NDN_TRAIT_RISING);

	if (score > 0)
		score *= traits->cost;
	if (score < READ_ONCE(w->best)) {
		WRITE_ONCE(w->best, score);
		WRITE_ONCE(w->chosen, way);
	}
}

/* Ways fill in ascending order, so taking them in turn takes the earliest arrival. */
NDN_GLOBAL int cenc_next_in_turn(struct ndn_set *set, const struct ndn_notes *notes, __u32 ways)
{
	for (int i = 0; set && notes && i < NDN_SET_WAYS; i++) {
		__u32 way = READ_ONCE(set->turn) < ways ? set->turn : 0;

		WRITE_ONCE(set->turn, way + 1);
		if (!is_pinned(notes->ways[bounded(way, NDN_SET_WAYS)]))
			return (int)way;
	}
	return SET_NO_WAY;
}

/* The candidates are the unpinned ways used longest ago, and the newcomer. */
NDN_GLOBAL int cenc_victim(struct work *w, struct ndn_set *set, __u32 ways)
{
	const struct ndn_settings *settings = settings_get();
	const struct ndn_notes *notes;
	__u64 order;

	if (!w || !set)
		return SET_NO_WAY;
	notes = notes_of(settings, w->packet.hash);
	if (!notes)
		return SET_NO_WAY;
	if (settings->policy.flags & NDN_POLICY_FIFO)
		return cenc_next_in_turn(set, notes, ways);
	w->chosen = SET_NO_WAY;
	w->best = SCORE_NONE;
	order = set_order(set) << (64 - 4 * ways);
	for (__u32 i = 0, age = ways, weighed = 0;
	     i < NDN_SET_WAYS && weighed < CENC_CANDIDATES && age--; i++, order <<= 4) {
		const union ndn_traits *traits =
			(const union ndn_traits *)&notes->ways[order >> 60];

		if (traits->flags & NDN_TRAIT_PINNED)
			continue;
		if (settings->policy.flags & NDN_POLICY_LRU)
			return (int)(order >> 60);
		weigh(w, traits, order >> 60, age);
		weighed++;
	}
	if (!is_pinned(w->packet.note))
		weigh(w, (const union ndn_traits *)&w->packet.note, SET_NO_WAY, 0);
	return (int)w->chosen;
}
