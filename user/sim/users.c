// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/sim/engine.h"

struct user_request {
	struct user_request *younger;	/* All are listed in the order in which they expire. */
	struct user_request *companion; /* It waits for the same Interest's answer. */
	uint64_t key;			/* 0 once it has ended. */
	uint64_t start_ns;
	bool measured;
};

static uint64_t key_of(uint32_t node, uint16_t slot, uint32_t item)
{
	return (uint64_t)node << 48 | (uint64_t)slot << 32 | item;
}

static uint32_t key_node(uint64_t key)
{
	return key >> 48;
}

/* One face will do where each request ends before the next, and nobody searches for a copy. */
void users_start(struct sim *sim)
{
	sim->users.chance = chance_start(sim->seed, CHANCE_USERS);
	sim->users.faces = sim->has_delays || sim->rules.rescue.mode ? SIM_USER_FACES : 1;
}

static void requests_free(struct user_request *request)
{
	for (struct user_request *next; request; request = next) {
		next = request->younger;
		free(request);
	}
}

void users_release(struct sim *sim)
{
	requests_free(sim->users.oldest);
	requests_free(sim->users.spares);
	ledger_release(&sim->users.waiting);
	ledger_release(&sim->users.held);
	free(sim->users.holders);
}

bool users_hold(const struct sim *sim, uint32_t node, uint16_t slot, uint32_t item)
{
	return ledger_find(&sim->users.held, key_of(node, slot, item));
}

static bool holder_add(struct sim *sim, uint64_t key)
{
	struct users *users = &sim->users;
	struct ledger_entry *held = ledger_add(&users->held, key);

	if (users->holder_count == users->holder_room) {
		uint64_t *grown =
			reallocarray(users->holders, 2 * users->holder_room + 64, sizeof(key));

		if (!grown)
			return false;
		users->holders = grown;
		users->holder_room = 2 * users->holder_room + 64;
	}
	if (!held)
		return false;
	held->count++;
	users->holders[users->holder_count++] = key;
	survival_count(sim, (uint32_t)key, 1, sim->now_ns);
	return true;
}

static void holder_remove(struct sim *sim, size_t holder, uint64_t time_ns)
{
	struct users *users = &sim->users;
	struct ledger_entry *held = ledger_find(&users->held, users->holders[holder]);

	survival_count(sim, (uint32_t)held->key, -1, time_ns);
	if (!--held->count)
		ledger_remove(&users->held, held);
	users->holders[holder] = users->holders[--users->holder_count];
}

/* Stays have no memory, so the next to leave is anybody, and the wait can be drawn afresh. */
void users_leave(struct sim *sim, uint64_t until_ns)
{
	struct users *users = &sim->users;
	double rate = sim->setup->stay && !sim->measuring ? 0 : sim->setup->leave;

	while (rate > 0 && users->holder_count) {
		double wait_ns =
			chance_wait_s(&users->chance, rate * (double)users->holder_count) * 1e9;

		if (wait_ns >= (double)(until_ns - users->clock_ns))
			break;
		users->clock_ns += (uint64_t)wait_ns;
		holder_remove(sim, chance_below(&users->chance, users->holder_count),
			      users->clock_ns);
	}
	users->clock_ns = until_ns;
}

void users_drop_failed(struct sim *sim)
{
	for (size_t i = sim->users.holder_count; i--;)
		if (sim->nodes[key_node(sim->users.holders[i])].failed)
			holder_remove(sim, i, sim->now_ns);
}

static void request_satisfy(struct sim *sim, const struct user_request *request,
			    struct sim_label data)
{
	unsigned int hops = data.hops + 1, origin_hops;
	struct sim_counts *counts = &sim->counts;
	double keep = sim->setup->keep;

	if (keep > 0 && chance_unit(&sim->users.chance) < keep && !holder_add(sim, request->key))
		sim_out_of_memory(sim);
	counts->total_hops += hops;
	if (!request->measured)
		return;
	origin_hops = routes_origin_hops(sim, key_node(request->key), data.item);
	counts->answers[data.source]++;
	counts->hops += hops;
	counts->routed_hops += origin_hops ? hops : 0;
	counts->origin_hops += origin_hops;
	counts->wait_ns += sim->now_ns - request->start_ns;
	counts->link_packets[NDN_DATA]++;
}

/* Ends the requests that wait on one face for one item. Without Data, they have failed. */
static void requests_end(struct sim *sim, uint64_t key, const struct sim_label *data)
{
	struct ledger_entry *waiting = ledger_find(&sim->users.waiting, key);

	if (!waiting)
		return;
	for (struct user_request *request = waiting->pointer; request;
	     request = request->companion) {
		if (data)
			request_satisfy(sim, request, *data);
		request->key = 0;
	}
	ledger_remove(&sim->users.waiting, waiting);
}

void users_receive(struct sim *sim, uint32_t node, uint16_t slot, struct sim_label label,
		   struct span packet)
{
	bool intact = span_equal(packet, item_data(sim->items[label.item].wire));

	requests_end(sim, key_of(node, slot, label.item), intact ? &label : NULL);
}

static void requests_expire(struct sim *sim)
{
	struct users *users = &sim->users;
	struct user_request *request;

	while ((request = users->oldest)) {
		if (request->key && sim->now_ns - request->start_ns < sim->lifetime_ms * 1000000)
			break;
		if (request->key)
			requests_end(sim, request->key, NULL);
		users->oldest = request->younger;
		request->younger = users->spares;
		users->spares = request;
	}
}

/*
 * A router takes a second Interest on one face for a retransmission, and never searches the face
 * that asks. So a new user gets a face on which nobody waits for its item, or holds it.
 */
static uint16_t slot_choose(struct sim *sim, uint32_t node, uint32_t item)
{
	struct users *users = &sim->users;
	uint16_t chosen = user_slot(&sim->nodes[node], 0);

	for (unsigned int i = 0; users->faces > 1 && i < SIM_USER_FACES; i++) {
		uint16_t slot = user_slot(&sim->nodes[node], users->turn++ % SIM_USER_FACES);

		if (ledger_find(&users->waiting, key_of(node, slot, item)))
			continue;
		chosen = slot;
		if (!users_hold(sim, node, slot, item))
			break;
	}
	return chosen;
}

static struct user_request *request_start(struct sim *sim, uint64_t key)
{
	struct users *users = &sim->users;
	struct ledger_entry *waiting = ledger_add(&users->waiting, key);
	struct user_request *request = users->spares;

	if (!waiting)
		return NULL;
	if (request)
		users->spares = request->younger;
	else if (!(request = malloc(sizeof(*request))))
		return NULL;
	*request =
		(struct user_request){ NULL, waiting->pointer, key, sim->now_ns, sim->measuring };
	waiting->pointer = request;
	*(users->oldest ? &users->youngest->younger : &users->oldest) = request;
	users->youngest = request;
	return request;
}

void users_request(struct sim *sim, uint32_t node, uint32_t item)
{
	struct sim_label label = { .item = item, .kind = NDN_INTEREST, .measured = sim->measuring };
	const struct item_wire *wire = catalogue_wire(sim, item);
	const struct user_request *request;
	uint8_t *interest;
	uint16_t slot;

	requests_expire(sim);
	slot = slot_choose(sim, node, item);
	request = wire ? request_start(sim, key_of(node, slot, item)) : NULL;
	if (!request) {
		sim_out_of_memory(sim);
		return;
	}
	sim->nodes[node].counts.requests++;
	sim->counts.requests += sim->measuring;
	sim->counts.link_packets[NDN_INTEREST] += sim->measuring;
	/* The router would only have aggregated it. */
	if (request->companion)
		return;
	interest = traffic_inject(sim, node, slot, label,
				  (struct span){ wire->bytes, wire->interest_len });
	if (interest)
		store32(interest + wire->nonce_at, ++sim->users.nonce);
}
