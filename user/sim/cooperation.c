// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Gives each router the agent's controller. Digests are handed over rather than sent as frames,
 * and are charged for the links that they would cross. Routers take their turns in order, so each
 * hears half of its peers one round late, as agents that are out of step do.
 */
#include <sys/param.h>

#include "user/coop/coop.h"
#include "user/datapath/scheme.h"
#include "user/sim/engine.h"

#define POLLS_PER_ROUND 20
#define ROUNDS_PER_RUN 50 /* Unless that makes them shorter than an agent's. */

/* What an agent's signed Interest and Data take, besides the digest itself. */
#define SEGMENT_BYTES 1024
#define SEGMENT_OVERHEAD 290

struct member {
	struct sim *sim;
	uint32_t node;
	struct coop *coop;
};

struct cooperation {
	struct atlas atlas;
	struct member *members; /* By node. */
	bool active, exact;
	struct ledger items; /* By the hash of the name. */
	uint64_t poll_ns, polls;
	double packet_hops, byte_hops; /* Of digests, after the warm-up. */
};

static void on_fetch(void *context, uint32_t node, enum digest_kind kind, uint64_t version)
{
	const struct member *member = context;
	struct sim *sim = member->sim;
	struct cooperation *c = sim->cooperation;
	const struct nice_reach *reach = nice_reach(c->atlas.nice, member->node);
	struct span bytes = coop_digest(c->members[node].coop, kind, version);
	size_t segments = howmany(bytes.len, SEGMENT_BYTES);

	if (!reach || sim->nodes[node].failed || !bytes.len)
		return;
	if (sim->measuring) {
		double hops = (double)reach[node].distance / c->atlas.link_cost;

		c->packet_hops += hops * 2 * (double)segments;
		c->byte_hops += hops * (double)(bytes.len + segments * SEGMENT_OVERHEAD);
	}
	coop_receive(member->coop, node, kind, bytes, sim->now_ns);
}

static void on_prefetch(void *context, struct span name)
{
	const struct member *member = context;
	struct sim *sim = member->sim;
	const struct ledger_entry *found =
		ledger_find(&sim->cooperation->items, atlas_hash(name) | 1);
	struct sim_label label = { .kind = NDN_INTEREST, .measured = sim->measuring };
	const struct item_wire *wire;
	uint8_t *interest;

	if (!found)
		return;
	label.item = found->count;
	wire = sim->items[label.item].wire;
	sim->counts.prefetches += sim->measuring;
	interest = traffic_inject(sim, member->node, agent_slot(&sim->nodes[member->node]), label,
				  (struct span){ wire->bytes, wire->interest_len });
	if (interest)
		store32(interest + wire->nonce_at, ++sim->users.nonce);
	traffic_run(sim, sim->now_ns);
}

static void on_change(void *context, struct span name, bool held)
{
	const struct member *member = context;
	const struct sim *sim = member->sim;

	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		coop_hear(sim->cooperation->members[v].coop, member->node, name, held);
}

void cooperation_note_item(struct sim *sim, uint32_t item)
{
	struct ledger_entry *entry = ledger_add(&sim->cooperation->items,
						atlas_hash(item_name(sim->items[item].wire)) | 1);

	if (entry)
		entry->count = item;
	else
		sim_out_of_memory(sim);
}

void cooperation_note_faces(struct sim *sim)
{
	struct neighbour_face faces[NDN_FACES_MAX];

	for (uint32_t v = 0; sim->cooperation->active && v < sim->topology->node_count; v++) {
		const struct topology_node *node = &sim->topology->nodes[v];

		for (uint32_t i = 0; i < node->degree; i++)
			faces[i] = (struct neighbour_face){ node->neighbours[i].node, i + 1 };
		coop_set_faces(sim->cooperation->members[v].coop, faces, node->degree);
	}
}

void cooperation_note_slot(struct sim *sim, uint32_t node, uint32_t slot)
{
	coop_slot_changed(sim->cooperation->members[node].coop, slot);
}

static void members_poll(struct sim *sim)
{
	for (uint32_t v = 0; v < sim->topology->node_count; v++) {
		struct ndn_ring *requests = &sim->nodes[v].router.tables.rings[NDN_RING_REQUESTS];

		if (sim->cooperation->exact)
			requests->tail = requests->head;
		if (!sim->nodes[v].failed)
			coop_poll(sim->cooperation->members[v].coop, sim->now_ns, UINT64_MAX);
	}
}

/* The most popular come first, in case not all fit. */
static int popularity_tell(struct sim *sim)
{
	struct ranked_item *ranked = workload_popularity(sim);

	for (uint32_t i = 0; ranked && i < sim->setup->items; i++) {
		const struct item_wire *wire = catalogue_wire(sim, ranked[i].item);

		for (uint32_t v = 0; wire && v < sim->topology->node_count; v++)
			if (sim->nodes[v].router.tables.settings->cs_slots)
				coop_set_popularity(sim->cooperation->members[v].coop,
						    item_name(wire), ranked[i].share);
	}
	free(ranked);
	return sim->err;
}

static void members_free(struct sim *sim)
{
	struct cooperation *c = sim->cooperation;

	for (uint32_t v = 0; c->members && v < sim->topology->node_count; v++) {
		coop_free(c->members[v].coop);
		c->members[v].coop = NULL;
	}
	c->active = false;
}

int cooperation_set_policy(struct sim *sim, const struct ndn_policy *policy)
{
	struct cooperation *c = sim->cooperation;
	int err = 0;

	members_free(sim);
	if (!scheme_cooperates(policy))
		return 0;
	c->exact = sim->rules.exact && policy->scheme == NDN_SCHEME_NICE;
	for (uint32_t v = 0; !err && v < sim->topology->node_count; v++) {
		const struct coop_config config = {
			.atlas = &c->atlas,
			.node = v,
			.tables = &sim->nodes[v].router.tables,
			.interval_ns = c->poll_ns * POLLS_PER_ROUND,
			.prefetch_rate = COOP_PREFETCH_RATE_DEFAULT,
			.context = &c->members[v],
			.fetch = on_fetch,
			.prefetch = on_prefetch,
			.changed = c->exact ? on_change : NULL,
		};

		c->members[v] = (struct member){ sim, v, NULL };
		err = coop_create(&config, &c->members[v].coop);
	}
	if (err)
		return err;
	c->active = true;
	c->polls = sim->now_ns / c->poll_ns;
	cooperation_note_faces(sim);
	for (uint32_t v = 0; c->exact && v < sim->topology->node_count; v++)
		for (uint32_t slot = 0; slot < sim->nodes[v].router.tables.settings->cs_slots;
		     slot++)
			cooperation_note_slot(sim, v, slot);
	if (c->exact && !(policy->flags & NDN_POLICY_LRU))
		err = popularity_tell(sim);
	members_poll(sim);
	return err;
}

static double interval_s(const struct sim_setup *setup)
{
	double duration_s = (double)setup->requests / setup->rate;

	if (setup->trace && setup->trace->timed)
		duration_s = (double)setup->trace->requests[setup->requests - 1].time_ns / 1e9;
	return setup->exchange ?: fmax(duration_s / ROUNDS_PER_RUN, COOP_INTERVAL_DEFAULT_S);
}

int cooperation_build(struct sim *sim)
{
	struct cooperation *c;

	if (!sim_rules_cooperate(&sim->rules))
		return 0;
	c = sim->cooperation = calloc(1, sizeof(*c));
	if (!c || !NEW_ARRAY(c->members, sim->topology->node_count))
		return sim_no_memory();
	c->poll_ns = llround(interval_s(sim->setup) * 1e9 / POLLS_PER_ROUND);
	return atlas_init(&c->atlas, sim->topology)
		       ?: cooperation_set_policy(sim, &sim->rules.policy);
}

void cooperation_release(struct sim *sim)
{
	if (!sim->cooperation)
		return;
	members_free(sim);
	free(sim->cooperation->members);
	ledger_release(&sim->cooperation->items);
	atlas_release(&sim->cooperation->atlas);
	free(sim->cooperation);
}

static void round_run(struct sim *sim)
{
	for (uint32_t v = 0; v < sim->topology->node_count; v++)
		if (!sim->nodes[v].failed)
			coop_round(sim->cooperation->members[v].coop, sim->now_ns, 0,
				   sim->nodes[v].router.counters.value[NDN_REQUEST_UNREPORTED]);
}

void cooperation_run(struct sim *sim, uint64_t until_ns)
{
	struct cooperation *c = sim->cooperation;

	while (c->active && !c->exact && !sim->err && (c->polls + 1) * c->poll_ns <= until_ns) {
		uint64_t due_ns = ++c->polls * c->poll_ns;

		traffic_run(sim, due_ns);
		sim->now_ns = MAX(sim->now_ns, due_ns);
		members_poll(sim);
		if (c->polls % POLLS_PER_ROUND == 0)
			round_run(sim);
	}
}

/* The first pass tells everybody of the changes, and the second writes the advice that follows. */
void cooperation_settle(struct sim *sim)
{
	struct cooperation *c = sim->cooperation;
	bool changed = false;

	for (uint32_t v = 0; c->active && c->exact && v < sim->topology->node_count; v++) {
		struct ndn_ring *rings = sim->nodes[v].router.tables.rings;

		if (rings[NDN_RING_CHANGES].head == rings[NDN_RING_CHANGES].tail)
			continue;
		rings[NDN_RING_REQUESTS].tail = rings[NDN_RING_REQUESTS].head;
		coop_poll(c->members[v].coop, sim->now_ns, UINT64_MAX);
		changed = true;
	}
	if (changed)
		members_poll(sim);
}

/* The Rand index: the share of pairs of edges that are together or apart as they were planted. */
static void communities_measure(const struct sim *sim, double *value)
{
	const struct topology *topology = sim->topology;
	double pairs = 0, right = 0, found = 0;
	uint32_t *labels;

	if (!NEW_ARRAY(labels, topology->node_count))
		return;
	for (uint32_t a = 0; a < topology->node_count; a++) {
		bool is_new = true;

		labels[a] = coop_status(sim->cooperation->members[a].coop).community;
		for (uint32_t b = 0; labels[a] != PLAN_NO_NODE && b < a; b++) {
			if (labels[b] == PLAN_NO_NODE)
				continue;
			is_new &= labels[a] != labels[b];
			pairs++;
			right += sim->workload.tastes &&
				 (labels[a] == labels[b]) ==
					 (tastes_group(sim, a) == tastes_group(sim, b));
		}
		found += labels[a] != PLAN_NO_NODE && is_new;
	}
	value[SIM_COMMUNITIES] = found;
	if (sim->workload.tastes && sim->setup->spread > 0 && pairs > 0)
		value[SIM_COMMUNITY_MATCH] = right / pairs;
	free(labels);
}

void cooperation_measure(const struct sim *sim, double *value)
{
	const struct cooperation *c = sim->cooperation;
	double requests = (double)sim->counts.requests;

	for (int metric = SIM_CONTROL_HOPS; metric <= SIM_COMMUNITY_MATCH; metric++)
		value[metric] = NAN;
	if (!c || !c->active || c->exact || !sim->counts.requests)
		return;
	value[SIM_CONTROL_HOPS] = c->packet_hops / requests;
	value[SIM_CONTROL_BYTES] = c->byte_hops / requests;
	if (sim->nodes[0].router.tables.settings->policy.scheme != NDN_SCHEME_CENC)
		return;
	value[SIM_PREFETCH_RATIO] = (double)sim->counts.prefetches / requests;
	communities_measure(sim, value);
}
