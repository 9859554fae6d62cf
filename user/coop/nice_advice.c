// SPDX-License-Identifier: GPL-2.0-or-later
/* NICE's advice: each item's popularity, and N and the nearest holders for each set that occurs. */
#include <math.h>
#include <sys/param.h>
#include <uthash.h>

#include "bpf/policy/nice.h"
#include "user/coop/controller.h"

#define HOSTS_MAX 16 /* Of one prefix, that N reckons with. */

struct holder_key {
	uint64_t peers;
	uint64_t origin;
};

struct holder_set {
	struct holder_key key;
	uint32_t references;
	uint16_t id;
	UT_hash_handle hh;
};

int nice_advice_init(struct coop *coop)
{
	uint32_t count = coop->config.tables->holders_count;

	if (!NEW_ARRAY(coop->free_ids, count))
		return plan_no_memory();
	while (--count)
		coop->free_ids[coop->free_id_count++] = count;
	return 0;
}

void nice_advice_release(struct coop *coop)
{
	free(coop->free_ids);
}

static bool needs_worth(const struct coop *coop)
{
	return coop->slots && !(coop->policy.flags & NDN_POLICY_LRU);
}

static uint32_t fixed_point(double share)
{
	return (uint32_t)fmin(fmax(share, 0) * 0x1p32, UINT32_MAX);
}

/* Where only the origin is nearest, and by one path, the FIB leads there as well. */
static struct ndn_split nearest_of(const struct coop *coop, const uint32_t *nodes,
				   unsigned int count, unsigned int hosts)
{
	struct split_choice choices[HOSTS_MAX + COOP_PEERS_MAX];
	uint64_t least = PLAN_UNREACHABLE;
	unsigned int found = 0;
	bool plain = false;

	for (unsigned int i = 0; i < count; i++)
		least = MIN(least, coop->reach[nodes[i]].distance);
	for (unsigned int i = 0; least != PLAN_UNREACHABLE && i < count; i++) {
		const struct nice_reach *reach = &coop->reach[nodes[i]];

		if (reach->distance != least)
			continue;
		plain = !found && i < hosts && reach->paths == 1;
		choices[found++] = (struct split_choice){ nodes[i] + 1, reach->paths };
	}
	return split_of(choices, plain ? 0 : found);
}

static struct ndn_holders holders_compute(const struct coop *coop, struct holder_key key)
{
	const struct atlas *atlas = coop->config.atlas;
	const struct origin *origin = &atlas->origins.list[key.origin];
	unsigned int hosts = MIN(origin->host_count, HOSTS_MAX), count = hosts;
	uint32_t nodes[HOSTS_MAX + COOP_PEERS_MAX];
	double value = 0;

	memcpy(nodes, origin->hosts, hosts * sizeof(*nodes));
	for (uint64_t rest = key.peers; rest; rest &= rest - 1) {
		nodes[count] = coop->node_of_bit[__builtin_ctzll(rest)];
		count += !origin_is_at(origin, nodes[count]);
	}
	if (needs_worth(coop) && atlas->users)
		nice_holder_value(atlas->nice, &(struct nice_holders){ PLAN_NO_NODE, count, nodes },
				  coop->config.node, &value);
	return (struct ndn_holders){ nearest_of(coop, nodes, count, hosts),
				     fixed_point(value / (double)MAX(atlas->users, 1)) };
}

static struct holder_set *set_get(struct coop *coop, struct holder_key key)
{
	struct holder_set *set;

	HASH_FIND(hh, coop->sets, &key, sizeof(key), set);
	if (!set && coop->free_id_count && (set = calloc(1, sizeof(*set)))) {
		set->key = key;
		set->id = coop->free_ids[--coop->free_id_count];
		coop->config.tables->holders[set->id] = holders_compute(coop, key);
		HASH_ADD(hh, coop->sets, key, sizeof(key), set);
		coop->status.holder_sets++;
	}
	if (set)
		set->references++;
	return set;
}

void nice_withdraw(struct coop *coop, struct known *item)
{
	struct holder_set *set = item->set;

	item->set = NULL;
	if (!set || --set->references)
		return;
	coop->free_ids[coop->free_id_count++] = set->id;
	coop->status.holder_sets--;
	HASH_DEL(coop->sets, set);
	free(set);
}

/* The nearest "copies" of the holders that are no further than "limit". */
static uint64_t holders_cut(const struct coop *coop, uint64_t holders, uint32_t copies,
			    uint64_t limit)
{
	uint64_t rest = holders;

	while (rest && copies-- &&
	       coop->reach[coop->node_of_bit[__builtin_ctzll(rest)]].distance <= limit)
		rest &= rest - 1;
	return holders ^ rest;
}

/* Steering needs only the holders that tie for nearest, so such a router has few sets. */
static uint64_t holders_that_matter(const struct coop *coop, const struct known *item)
{
	uint64_t limit = PLAN_UNREACHABLE;

	if (item->holders && !needs_worth(coop))
		limit = MIN(
			origin_distance(coop, item->origin),
			coop->reach[coop->node_of_bit[__builtin_ctzll(item->holders)]].distance);
	return holders_cut(coop, item->holders, coop->policy.copies, limit);
}

/* If the table of sets is full, a smaller set that is in it stands in. */
static void set_assign(struct coop *coop, struct known *item)
{
	struct holder_key key = { holders_that_matter(coop, item), item->origin };

	if (item->set && item->set->key.peers == key.peers)
		return;
	nice_withdraw(coop, item);
	while (!(item->set = set_get(coop, key)) && key.peers)
		key.peers =
			holders_cut(coop, key.peers, bits_count(key.peers) - 1, PLAN_UNREACHABLE);
}

/* Popularities need only a common unit, which is changed seldom since it touches every item. */
void nice_advice_rescale(struct coop *coop)
{
	double rate = 0;

	coop->rates_changed = false;
	for (unsigned int i = 0; i < coop->peer_count; i++)
		rate += coop->peers[i].rate;
	if (rate > coop->full_rate || (rate > 0 && rate < coop->full_rate / 8)) {
		coop->full_rate = 2 * rate;
		known_touch_all(coop);
	}
}

union ndn_item nice_advise(struct coop *coop, struct known *item, uint32_t *note)
{
	union ndn_item advice = { 0 };

	set_assign(coop, item);
	advice.holders = item->set ? item->set->id : 0;
	if (item->is_route)
		advice.value = UINT32_MAX;
	else if (coop->demand.given)
		advice.value = fixed_point(item->count / coop->demand.total);
	else if (coop->full_rate)
		advice.value = fixed_point(item->rate / coop->full_rate);
	*note = nice_worth(advice.value, coop->config.tables->holders[advice.holders].value);
	return advice;
}
