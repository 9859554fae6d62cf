// SPDX-License-Identifier: GPL-2.0-or-later
/* The controllers of NICE and CENC, which hand each other their digests. */
#include "user/util/log.h"
#undef fail /* cmocka has its own. */

#include "selftests/support/testing.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "selftests/support/cooperators.h"
#include "selftests/support/topologies.h"
#include "user/coop/bandit.h"
#include "user/coop/popularity.h"
#include "user/coop/wl.h"
#include "user/datapath/inspect.h"
#include "user/sim/roles.h"

#define NODES_MAX 12

/* The graph of the NICE paper's worked example. */
#define EXAMPLE                                                                               \
	"[nodes]\no: prefix=/o\nv1: cache=64\nv2: users=1\nv3: _\nv4: _\nv5: cache=64\n"      \
	"v6: cache=64\nv7: users=1\nv8: users=1\n[links]\nv2:v1\nv1:v4\nv4:v3\nv4:v5\nv3:o\n" \
	"v3:v5\nv3:v6\nv5:v7\nv5:v8\nv6:v8\n"

/* Edges e1 and e2 lie under c1, and e3 and e4 under c2. */
#define TREE                                                                          \
	"[nodes]\nc1: _\nc2: _\ne1: users=1\ne2: users=1\ne3: users=1\ne4: users=1\n" \
	"m: _\no: prefix=/o\n[links]\no:m\nm:c1\nm:c2\nc1:e1\nc1:e2\nc2:e3\nc2:e4\n"
enum {
	C1,
	C2,
	E1,
	E2,
	E3,
	E4,
	M
};

static struct {
	struct topology *topology;
	struct atlas atlas;
	struct cooperator nodes[NODES_MAX];
	bool dead[NODES_MAX];
	unsigned int prefetches[NODES_MAX];
	uint64_t now_ns;
} net;

static void on_fetch(void *context, uint32_t node, enum digest_kind kind, uint64_t version)
{
	const struct cooperator *c = context;
	struct span bytes = coop_digest(net.nodes[node].coop, kind, version);

	if (!net.dead[node] && bytes.len)
		assert_in_range(coop_receive(c->coop, node, kind, bytes, net.now_ns), COOP_ACCEPTED,
				COOP_UNCHANGED);
}

static void on_prefetch(void *context, struct span name)
{
	net.prefetches[(struct cooperator *)context - net.nodes]++;
}

static void net_start(const char *text, const char *scheme)
{
	memset(&net, 0, sizeof(net));
	net.topology = topology_from_text(text, NULL);
	assert_int_equal(atlas_init(&net.atlas, net.topology), 0);
	for (uint32_t v = 0; v < net.topology->node_count; v++)
		cooperator_start(&net.nodes[v], scheme,
				 (struct coop_config){ .atlas = &net.atlas,
						       .node = v,
						       .prefetch_rate = 10,
						       .context = &net.nodes[v],
						       .fetch = on_fetch,
						       .prefetch = on_prefetch });
}

static int net_stop(void **state)
{
	for (uint32_t v = 0; v < net.topology->node_count; v++)
		cooperator_stop(&net.nodes[v]);
	atlas_release(&net.atlas);
	topology_free(net.topology);
	return 0;
}

static void polls_run(void)
{
	for (uint32_t v = 0; v < net.topology->node_count; v++)
		coop_poll(net.nodes[v].coop, net.now_ns, UINT64_MAX);
}

static void rounds_run(int count)
{
	while (count--) {
		net.now_ns += SECOND_NS;
		polls_run();
		for (uint32_t v = 0; v < net.topology->node_count; v++)
			if (!net.dead[v])
				coop_round(net.nodes[v].coop, net.now_ns, 0, 0);
	}
	polls_run();
}

static double users_served(int node, unsigned int item)
{
	return 3 * (holders_of(&net.nodes[node], item)->value / 0x1p32);
}

static void the_maps_get_the_papers_table(void **state)
{
	static const struct {
		int node;
		double alone, with_all;
	} table[] = { { 1, 11 / 6.0, 1 }, { 5, 3, 1.5 }, { 6, 13 / 6.0, 0.5 } };
	const struct ndn_split *split;

	net_start(EXAMPLE, "nice");
	for (size_t i = 0; i < ARRAY_SIZE(table); i++) {
		cooperator_store(&net.nodes[table[i].node], 0);
		cooperator_store(&net.nodes[table[i].node], table[i].node);
	}
	rounds_run(2);
	for (size_t i = 0; i < ARRAY_SIZE(table); i++) {
		assert_near(users_served(table[i].node, table[i].node), table[i].alone, 1e-6);
		assert_near(users_served(table[i].node, 0), table[i].with_all, 1e-6);
	}
	split = &holders_of(&net.nodes[8], 0)->nearest;
	assert_true(split->choices[0] == 5 + 1 && split->choices[1] == 6 + 1 && !split->choices[2]);
	assert_int_equal(split->bounds[0], NDN_SPLIT_WHOLE / 2);
	assert_int_equal(net.nodes[8].router.tables.targets[0 + 1].faces.bounds[0],
			 NDN_SPLIT_WHOLE / 2);
}

static void popularity_is_the_sum_over_all_edges(void **state)
{
	net_start(EXAMPLE, "nice");
	for (int i = 0; i < 300; i++) {
		cooperator_ask(&net.nodes[2], i % 3 ? 1 : 2);
		if (i < 100)
			cooperator_ask(&net.nodes[7], 1);
	}
	rounds_run(2);
	assert_near((double)advice_on(&net.nodes[5], 1).value / advice_on(&net.nodes[5], 2).value,
		    3, 0.3);
	coop_set_popularity(net.nodes[6].coop, item_named(2), 0.25);
	polls_run();
	assert_int_equal(advice_on(&net.nodes[6], 2).value, 1U << 30);
}

static uint32_t target_of(int node, unsigned int item)
{
	return holders_of(&net.nodes[node], item)->nearest.choices[0];
}

static void holdings_follow_changes_erasures_and_silence(void **state)
{
	net_start(EXAMPLE, "nice");
	for (int i = 0; i < 20; i++)
		cooperator_store(&net.nodes[1], i);
	rounds_run(2);
	cooperator_store(&net.nodes[1], 100);
	rounds_run(1);
	assert_int_equal(target_of(2, 100), 1 + 1);
	assert_int_equal(inspect_cs_erase(&net.nodes[1].router.tables, item_named(7), 1), 1);
	rounds_run(16);
	assert_true(target_of(2, 6) && !target_of(2, 7));
	net.dead[1] = true;
	rounds_run(3);
	assert_true(target_of(2, 6));
	rounds_run(1);
	assert_false(target_of(2, 6));
	assert_int_equal(coop_status(net.nodes[2].coop).peers_expired, 1);
	net.dead[1] = false;
	rounds_run(1);
	assert_true(target_of(2, 6));
}

/* Each pair of edges has 60 items of its own, the lower ones more wanted, and asks in order. */
static void communities_ask(void)
{
	for (int edge = E1; edge <= E4; edge++)
		for (int top = 1; top <= 60; top += 4)
			for (int i = 0; i < top; i++)
				cooperator_ask(&net.nodes[edge], 100 * (edge > E2) + i);
}

static union ndn_traits traits_of(int node, unsigned int item)
{
	return (union ndn_traits){ advice_on(&net.nodes[node], item).value };
}

static void communities_check(const char *scheme)
{
	net_start(TREE, scheme);
	communities_ask();
	rounds_run(3);
	for (int edge = E1; edge <= E4; edge++) {
		struct coop_status status = coop_status(net.nodes[edge].coop);

		assert_int_equal(status.members, 2);
		assert_int_equal(status.cache, edge > E2 ? C2 : C1);
	}
}

static void likeness_by_labels_finds_the_communities(void **state)
{
	communities_check("cenc:wl");
}

static void edges_pin_and_prefetch_at_a_bounded_rate(void **state)
{
	communities_check("cenc");
	assert_true(traits_of(E1, 0).flags & NDN_TRAIT_PINNED);
	assert_false(traits_of(E1, 50).flags & NDN_TRAIT_PINNED);
	assert_int_equal(coop_status(net.nodes[E1].coop).pinned, 32);
	assert_in_range(net.prefetches[E1], 10, 30);
	assert_int_equal(target_of(E1, 50), C1 + 1);
}

static void a_silent_community_cache_is_replaced_until_it_returns(void **state)
{
	communities_check("cenc");
	net.dead[C1] = true;
	rounds_run(6);
	assert_int_equal(coop_status(net.nodes[E1].coop).cache, M);
	net.dead[C1] = false;
	rounds_run(3);
	assert_int_equal(coop_status(net.nodes[E1].coop).cache, C1);
}

static void an_item_rises_when_its_requests_double(void **state)
{
	net_start(TREE, "cenc");
	for (int i = 0; i < 1000; i++) {
		cooperator_ask(&net.nodes[E1], i % 250);
		polls_run();
	}
	rounds_run(1);
	for (int i = 0; i < 7; i++) {
		cooperator_ask(&net.nodes[E1], 0);
		cooperator_ask(&net.nodes[E1], i < 3 ? 999 : 998 - i);
	}
	polls_run();
	assert_false(traits_of(E1, 0).flags & NDN_TRAIT_RISING);
	assert_true(traits_of(E1, 999).flags & NDN_TRAIT_RISING);
}

/* It runs past the point where the model halves what it knows. */
static void the_bandit_learns_a_linear_reward(void **state)
{
	static const double truth[NDN_FEATURE_COUNT] = { 0.2, 0.5, 0.1, -0.2, 0 };
	double weights[NDN_FEATURE_COUNT];
	struct bandit bandit;

	bandit_init(&bandit);
	for (int i = 0; i < 70000; i++) {
		double f[NDN_FEATURE_COUNT] = { 1, i % 7 / 6.0, i % 11 / 10.0, i % 13 / 12.0, 0 };

		bandit_learn(&bandit, f,
			     truth[0] + truth[1] * f[1] + truth[2] * f[2] + truth[3] * f[3]);
	}
	bandit_weights(&bandit, weights);
	for (int i = 0; i < NDN_FEATURE_RISING; i++)
		assert_near(weights[i], truth[i], 0.015);
	assert_near(weights[NDN_FEATURE_RISING], 0.5, 1e-9);
}

static double cycles_similarity(uint64_t first_name, unsigned int step)
{
	uint8_t labels[2][WL_LABEL_BYTES];
	static struct wl_graph graph;
	struct span spans[2];

	for (int side = 0; side < 2; side++) {
		graph = (struct wl_graph){ .count = 10 };
		for (unsigned int i = 0; i < 10; i++) {
			graph.names[i] = 1 + i + side * first_name;
			graph.follows[i][(i + (side ? step : 1)) % 10] = 1;
		}
		spans[side] = (struct span){ labels[side], wl_labels(&graph, labels[side]) };
	}
	return wl_similarity(spans[0], spans[1]);
}

static void labels_tell_items_and_their_order(void **state)
{
	assert_near(cycles_similarity(0, 1), 1, 1e-12);
	assert_near(cycles_similarity(0, 3), 1 / 3.0, 1e-12);
	assert_near(cycles_similarity(50, 1), 0, 0);
}

static void a_digest_keeps_its_entries_and_refuses_damage(void **state)
{
	struct digest digest = { .fields = {
					 [DIGEST_KIND] = DIGEST_DEMAND, [DIGEST_VERSION] = 7 } };
	struct digest_entry entry = { 0 };
	uint8_t bytes[128];
	struct tlv_writer w = TLV_WRITER(bytes);
	size_t head;

	digest_put_head(&w, &digest);
	head = w.len;
	for (int i = 0; i < 3; i++)
		digest_put_entry(&w, DIGEST_DEMAND, &entry, item_named(255 + i), i,
				 0.3F * powf(99, i));
	assert_int_equal(digest_decode(tlv_written(&w), &digest), 0);
	for (int i = 0; i < 3; i++) {
		assert_true(digest_next(&digest, &entry) && entry.flags == i);
		assert_true(span_equal(digest_name(&entry), item_named(255 + i)));
		assert_near(entry.count / (0.3 * pow(99, i)), 1, 0.05);
	}
	assert_false(digest_next(&digest, &entry));
	assert_int_equal(digest_decode((struct span){ bytes, w.len - 1 }, &digest), -EBADMSG);
	assert_int_equal(digest_decode((struct span){ bytes, head - 1 }, &digest), -EBADMSG);
	for (size_t at = head + 1; at < head + 5; at++) {
		bytes[at] += 248;
		assert_int_equal(digest_decode(tlv_written(&w), &digest), -EBADMSG);
		bytes[at] -= 248;
	}
}

/* Each of 900 caches holds 64 items of 2000. */
static void a_large_network_needs_only_the_sets_that_occur(void **state)
{
	struct topology *topology = topology_from_spec(
		"geo:3000,0.035", &(struct topology_options){ .connected = true });
	unsigned short seed[3] = { 1 };
	struct cooperator cache;
	clock_t start = clock();
	struct atlas atlas;
	uint32_t self = 0;

	assert_int_equal(roles_assign(topology, "0.3,0.3", 1) ?: atlas_init(&atlas, topology), 0);
	while (!topology->nodes[self].cache)
		self++;
	cooperator_start(&cache, "nice", (struct coop_config){ .atlas = &atlas, .node = self });
	for (uint32_t v = 0; v < topology->node_count; v++) {
		for (int i = 0; topology->nodes[v].cache && i < 64; i++) {
			struct name_buf name;

			name_set(&name, atlas.origins.list[0].prefix);
			name_append_number(&name, TLV_SEQUENCE_COMPONENT, nrand48(seed) % 2000);
			coop_hear(cache.coop, v, name_span(&name), true);
		}
	}
	coop_poll(cache.coop, 1, UINT64_MAX);
	assert_in_range(coop_status(cache.coop).holder_sets, 500, 2001);
	assert_int_equal(coop_status(cache.coop).items_dropped, 0);
	printf("# note: one of 900 caches among 3000 nodes computed %d holder sets in %.2f s\n",
	       (int)coop_status(cache.coop).holder_sets,
	       (double)(clock() - start) / CLOCKS_PER_SEC);
	cooperator_stop(&cache);
	atlas_release(&atlas);
	topology_free(topology);
}

static int popularity_of(const char *text, struct popularity *list)
{
	char path[] = "/tmp/ndnxdp-popularity.XXXXXX";
	int fd = mkstemp(path), err;

	assert_int_equal(write(fd, text, strlen(text)), strlen(text));
	err = popularity_read(list, path, NULL);
	close(fd);
	unlink(path);
	return err;
}

static void popularity_is_read_as_people_write_it(void **state)
{
	static const struct {
		const char *text, *fault;
	} cases[] = {
		{ "/a,1\n/b,3\n" },
		{ "1 /a\n3 /b\n0 /c\n" },
		{ "\xef\xbb\xbfSize;Requests;Name\r\n9;0,5;/a\r\n9;1,5;/b\r\n" },
		{ "Top items, May\nname,share\n/a,25%\n/b,0.75\n" },
		{ "", "gives no item a popularity" },
		{ "/a,1\nb,2\n", ":2: bad name" },
		{ "/a,1\n/b,-2\n", ":2: the popularity is" },
		{ "/a,1\n/b,1,500\n", ":2: 3 fields" },
		{ "name,count\n/b,1,500\n", ":2: 3 fields" },
		{ "/a;1,500\n", "two ways" },
		{ "/a;1.500\n", "two ways" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct popularity list;

		assert_int_equal(popularity_of(cases[i].text, &list), cases[i].fault ? -EINVAL : 0);
		if (cases[i].fault) {
			assert_non_null(strstr(log_last_error(), cases[i].fault));
		} else {
			assert_true(list.count == 2 && list.items[0].name.data[2] == 'b');
			assert_near(list.items[0].share, 0.75, 1e-12);
		}
		popularity_release(&list);
	}
}

#define ON_NET(test) cmocka_unit_test_teardown(test, net_stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ON_NET(the_maps_get_the_papers_table),
		ON_NET(popularity_is_the_sum_over_all_edges),
		ON_NET(holdings_follow_changes_erasures_and_silence),
		ON_NET(likeness_by_labels_finds_the_communities),
		ON_NET(edges_pin_and_prefetch_at_a_bounded_rate),
		ON_NET(a_silent_community_cache_is_replaced_until_it_returns),
		ON_NET(an_item_rises_when_its_requests_double),
		cmocka_unit_test(the_bandit_learns_a_linear_reward),
		cmocka_unit_test(labels_tell_items_and_their_order),
		cmocka_unit_test(a_large_network_needs_only_the_sets_that_occur),
		cmocka_unit_test(popularity_is_read_as_people_write_it),
		cmocka_unit_test(a_digest_keeps_its_entries_and_refuses_damage),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
