// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What agents tell each other: signed packets, lists of neighbours, and
 * digests, which go on into a controller for NICE or CENC. An input is a row of
 * TLV elements, each a step.
 */
#include <math.h>
#include <string.h>

#include "selftests/fuzz/harness.h"
#include "user/agent/ego_list.h"
#include "user/agent/hmac.h"
#include "user/coop/coop.h"
#include "user/datapath/scheme.h"
#include "user/ndn/message.h"

#define NEIGHBOURS 8
#define ROUND_NS 1000000000ULL

enum step {
	STEP_START = 1, /* The first byte chooses the scheme and the node of a new
			   controller. */
	STEP_DIGEST,
	STEP_ROUNDS, /* The first byte says how many. */
	STEP_LIST,
	STEP_SIGNED,
};

static const char network[] = "[nodes]\na: users=1 cache=2\nb: cache=4\nc: users=2 cache=2\n"
			      "d: users=1\no: prefix=/p\n[links]\na:b\nb:c\nb:o\nc:d\na:c\n";
static const char *const schemes[] = { "nice", "cenc" };
static const struct hmac_key key = { HMAC_KEY_MIN, "0123456789abcdef" };

static struct topology *topology;
static struct atlas atlas;

struct run {
	struct tables tables;
	struct coop *coop;
	uint64_t now_ns;
	struct ego_list lists[NEIGHBOURS];
	uint32_t list_count;
};

static void on_fetch(void *context, uint32_t node, enum digest_kind kind, uint64_t version)
{
	assert(node < topology->node_count && kind < DIGEST_KIND_COUNT);
}

static void on_prefetch(void *context, struct span name)
{
	assert(name_count(name) > 0);
}

static void controller_stop(struct run *run)
{
	coop_free(run->coop);
	if (run->coop)
		tables_free(&run->tables);
}

static void controller_start(struct run *run, unsigned int choice)
{
	uint32_t node = choice / ARRAY_SIZE(schemes) % topology->node_count;
	const struct topology_node *own = &topology->nodes[node];
	struct table_sizes sizes = {
		.cache = own->cache, .pit = 1, .fib = 1, .sit = 1, .faces = 8
	};
	struct neighbour_face faces[NEIGHBOURS];
	struct ndn_policy policy = { 0 };

	controller_stop(run);
	assert(!scheme_parse(schemes[choice % ARRAY_SIZE(schemes)], &policy));
	coop_table_sizes(&policy, topology, &sizes);
	sizes.items = 16; /* Quick to make, and to fill. */
	assert(!tables_alloc(&run->tables, &sizes, 1));
	run->tables.settings->policy = policy;
	assert(!coop_create(&(struct coop_config){ &atlas, node, &run->tables, ROUND_NS, 1000,
						   .fetch = on_fetch, .prefetch = on_prefetch },
			    &run->coop));
	for (uint32_t i = 0; i < own->degree; i++)
		faces[i] = (struct neighbour_face){ own->neighbours[i].node, 1 + i };
	coop_set_faces(run->coop, faces, own->degree);
}

/* Whatever it has heard, what a controller publishes is well formed. */
static void round_run(struct run *run)
{
	struct digest digest;

	run->now_ns += ROUND_NS;
	coop_round(run->coop, run->now_ns, run->now_ns, 0);
	coop_poll(run->coop, run->now_ns, run->now_ns + ROUND_NS);
	assert(!digest_decode(coop_digest(run->coop, DIGEST_NEWS, 0), &digest));
}

static void digest_hear(struct run *run, struct span bytes)
{
	struct digest digest;

	if (!digest_decode(bytes, &digest))
		coop_receive(run->coop, digest.fields[DIGEST_NODE] % topology->node_count,
			     digest.fields[DIGEST_KIND], bytes, run->now_ns);
}

static void list_hear(struct run *run, struct span bytes)
{
	const struct ego_list *lists[NEIGHBOURS + 1] = { 0 };
	struct ego_list *list = &run->lists[run->list_count];
	struct ego_result result;

	if (run->list_count == NEIGHBOURS || ego_list_decode(bytes, list))
		return;
	for (uint32_t i = 0; i <= run->list_count; i++) {
		lists[i] = &run->lists[i];
		if (lists[i] != list && lists[i]->id == list->id)
			return;
	}
	/* One more neighbour has sent none. */
	assert(!ego_lists_evaluate(lists, ++run->list_count + 1, &result));
	assert(result.centrality >= 0 &&
	       result.centrality <= run->list_count * (run->list_count + 1) / 2.0);
}

/* The seeds are signed with one key, so nothing is valid under another. */
static void signed_hear(struct span bytes)
{
	static const struct hmac_key other = { HMAC_KEY_MIN, "fedcba9876543210" };
	struct message message;

	if (message_decode(bytes, &message))
		return;
	if (message.kind == MESSAGE_DATA)
		assert(!hmac_data_valid(&message.data, &other));
	if (message.kind == MESSAGE_INTEREST)
		assert(!hmac_interest_valid(&message.interest, &other));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct run run;
	struct span input = { data, size };
	struct tlv_element step;

	run.coop = NULL;
	run.now_ns = ROUND_NS;
	run.list_count = 0;
	while (!tlv_take(&input, &step)) {
		unsigned int number = step.value.len ? step.value.data[0] : 0;

		if (step.type == STEP_START)
			controller_start(&run, number);
		else if (step.type == STEP_DIGEST && run.coop)
			digest_hear(&run, step.value);
		else if (step.type == STEP_LIST)
			list_hear(&run, step.value);
		else if (step.type == STEP_SIGNED)
			signed_hear(step.value);
		for (unsigned int i = 0; step.type == STEP_ROUNDS && run.coop && i <= number % 4;
		     i++)
			round_run(&run);
	}
	controller_stop(&run);
	return 0;
}

static void digest_put(struct tlv_writer *w, uint32_t node, enum digest_kind kind)
{
	static const char *const names[] = { "\010\001p\010\001a", "\010\001p\010\001b",
					     "\010\001q" };
	const struct digest digest = {
		.fields = { kind, atlas.fingerprint, node, kind == DIGEST_CHANGES ? 2 : 1, 1, 2, 1,
			    1000, 1, 2, 100, 5000 },
		.labels = kind == DIGEST_DEMAND ? SPAN_LITERAL("\0\0\0\1\0\0\0\2")
						: (struct span){ 0 },
	};
	size_t opened = tlv_open(w, STEP_DIGEST, 0);
	struct digest_entry last = { 0 };

	digest_put_head(w, &digest);
	for (size_t i = 0; kind != DIGEST_NEWS && i < ARRAY_SIZE(names); i++)
		digest_put_entry(w, kind, &last, span_of_text(names[i]), (i + kind) % 8,
				 10 * (i + 1));
	tlv_close(w, opened);
}

static void neighbours_seed(void)
{
	const struct span name = SPAN_LITERAL("\010\001x");
	static struct ego_list list = { .count = 2 };
	uint8_t bytes[1024];
	struct tlv_writer w = TLV_WRITER(bytes);
	size_t opened;

	for (list.id = 1; list.id <= 3; list.id++) {
		list.neighbours[0] = list.id - 1;
		list.neighbours[1] = list.id + 1;
		opened = tlv_open(&w, STEP_LIST, 0);
		ego_list_encode(&w, &list);
		tlv_close(&w, opened);
	}
	opened = tlv_open(&w, STEP_SIGNED, 0);
	hmac_data_encode(&w, &(struct data){ .name = name }, &key);
	tlv_close(&w, opened);
	opened = tlv_open(&w, STEP_SIGNED, 0);
	hmac_interest_encode(&w, &(struct interest){ .name = name }, &key);
	tlv_close(&w, opened);
	fuzz_seed(tlv_written(&w));
}

void fuzz_prepare(void)
{
	uint8_t bytes[4096];

	assert(!topology_parse("network", network, strlen(network), NULL, &topology));
	assert(!atlas_init(&atlas, topology));
	neighbours_seed();
	for (size_t choice = 0; choice < ARRAY_SIZE(schemes) * topology->node_count; choice++) {
		struct tlv_writer w = TLV_WRITER(bytes);

		tlv_put_nni(&w, STEP_START, choice);
		for (uint32_t node = 0; node < 3; node++) {
			for (enum digest_kind kind = 0; kind < DIGEST_KIND_COUNT; kind++)
				digest_put(&w, node, kind);
			tlv_put_nni(&w, STEP_ROUNDS, 0);
		}
		fuzz_seed(tlv_written(&w));
	}
}
