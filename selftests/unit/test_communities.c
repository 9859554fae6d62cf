// SPDX-License-Identifier: GPL-2.0-or-later
/* The community methods, and Markov clustering against the mcl program. */
#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/plan/communities.h"
#include "user/plan/mcl.h"
#include "user/util/util.h"

#include <cmocka.h>

#include "selftests/support/topologies.h"

#define NODES_MAX 120

static const char *const all_methods[] = { "eigenvector", "girvan-newman", "spectral", "leiden",
					   "mcl" };

static struct communities find(const struct topology *topology, const char *method)
{
	struct community_request request;
	struct communities found;

	assert_int_equal(communities_parse(method, &request), 0);
	assert_int_equal(communities_find(topology, &request, &found), 0);
	return found;
}

/* Lists the communities' sizes in ascending order. */
static void check_sizes(const struct topology *topology, const char *method, const char *expected,
			double modularity)
{
	struct communities found = find(topology, method);
	uint32_t sizes[NODES_MAX] = { 0 };
	char text[256] = "";
	size_t len = 0;

	for (uint32_t v = 0; v < topology->node_count; v++)
		sizes[found.of_node[v]]++;
	for (uint32_t size = 1; size <= topology->node_count; size++)
		for (uint32_t c = 0; c < found.count; c++)
			if (sizes[c] == size)
				len += snprintf(text + len, sizeof(text) - len, len ? " %u" : "%u",
						size);
	free(found.of_node);
	assert_string_equal(text, expected);
	assert_near(found.modularity, modularity, 5e-5);
}

static void the_karate_club_splits_as_known(void **state __attribute__((unused)))
{
	struct topology *club = topology_karate();

	check_sizes(club, "eigenvector", "6 7 9 12", 0.3934);
	check_sizes(club, "eigenvector:2", "16 18", 0.3715);
	check_sizes(club, "girvan-newman:2", "15 19", 0.3600);
	check_sizes(club, "girvan-newman", "1 5 6 10 12", 0.4013);
	check_sizes(club, "spectral", "15 19", 0.3600);
	check_sizes(club, "leiden", "5 6 11 12", 0.4198);
	topology_free(club);
}

static void every_method_finds_two_joined_triangles(void **state __attribute__((unused)))
{
	struct topology *topology = topology_from_text("a b\nb c\nc a\nc d\nd e\ne f\nf d\n", NULL);

	for (size_t i = 0; i < ARRAY_SIZE(all_methods); i++)
		check_sizes(topology, all_methods[i], "3 3", 5.0 / 14);
	topology_free(topology);
}

static void every_method_takes_nodes_without_links(void **state __attribute__((unused)))
{
	struct topology *topology = topology_from_spec("er:3,0", NULL);

	for (size_t i = 0; i < ARRAY_SIZE(all_methods); i++)
		check_sizes(topology, all_methods[i], "1 1 1", 0);
	topology_free(topology);
}

static void any_possible_count_is_met(void **state __attribute__((unused)))
{
	struct topology *topology = topology_from_spec("er:24,0.08", NULL);
	struct community_request request = { COMMUNITIES_GIRVAN_NEWMAN, topology->part_count - 1 };
	struct communities found;

	assert_true(request.count > 0);
	assert_int_equal(communities_find(topology, &request, &found), -EINVAL);
	for (request.count++; request.count <= topology->node_count; request.count++)
		for (int spectral = 0; spectral < 2; spectral++) {
			request.method =
				spectral ? COMMUNITIES_SPECTRAL : COMMUNITIES_GIRVAN_NEWMAN;
			assert_int_equal(communities_find(topology, &request, &found), 0);
			assert_int_equal(found.count, request.count);
			free(found.of_node);
		}
	assert_int_equal(communities_find(topology, &request, &found), -EINVAL);
	topology_free(topology);
}

/* A string's eigenvalues lie closest together, which is the solver's hardest case. */
static void a_long_string_is_cut_in_the_middle(void **state __attribute__((unused)))
{
	struct topology *string = topology_from_spec("string:1000", NULL);

	for (int spectral = 0; spectral < 2; spectral++) {
		struct communities found = find(string, spectral ? "spectral" : "eigenvector:2");

		for (uint32_t v = 0; v < string->node_count; v++)
			assert_int_equal(found.of_node[v], v >= 500);
		free(found.of_node);
	}
	topology_free(string);
}

static void heavy_links_bind_a_cluster(void **state __attribute__((unused)))
{
	static const struct mcl_link square[] = {
		{ 0, 1, 0.1 }, { 1, 2, 1 }, { 2, 3, 0.1 }, { 3, 0, 1 }, { 4, 4, 9 }, { 4, 0, 0 },
	};
	static const uint32_t expected[] = { 0, 1, 1, 0, 2 };
	uint32_t cluster[5];

	assert_int_equal(mcl_cluster(5, square, ARRAY_SIZE(square), cluster), 3);
	assert_memory_equal(cluster, expected, sizeof(expected));
}

/* Returns its output, a cluster on each line, or NULL if it is not installed. */
static FILE *run_mcl(const struct mcl_link *links, size_t count)
{
	FILE *in = tmpfile(), *out = tmpfile();
	int status;
	pid_t child;

	for (size_t i = 0; i < count; i++)
		fprintf(in, "%u %u %.9g\n", links[i].a, links[i].b, links[i].weight);
	assert_int_equal(fseek(in, 0, SEEK_SET), 0);
	child = fork();
	if (!child) {
		dup2(fileno(in), STDIN_FILENO);
		dup2(fileno(out), STDOUT_FILENO);
		execlp("mcl", "mcl", "-", "--abc", "-I", "2", "-V", "all", "-q", "x", "-o", "-",
		       NULL);
		_exit(127);
	}
	assert_int_equal(waitpid(child, &status, 0), child);
	fclose(in);
	if (WEXITSTATUS(status) == 127) {
		fclose(out);
		return NULL;
	}
	assert_int_equal(status, 0);
	assert_int_equal(fseek(out, 0, SEEK_SET), 0);
	return out;
}

/* As many clusters, each within one of ours, are the same clusters. */
static void check_clusters(FILE *theirs, const uint32_t *ours, int count)
{
	char line[8 * NODES_MAX];

	for (; fgets(line, sizeof(line), theirs); count--) {
		char *at = line;
		uint32_t first = ours[strtoul(at, &at, 10)];

		while (*at != '\n')
			assert_int_equal(ours[strtoul(at, &at, 10)], first);
	}
	assert_int_equal(count, 0);
	fclose(theirs);
}

static void compare_with_mcl(struct topology *topology)
{
	struct mcl_link links[8 * NODES_MAX] = { 0 };
	uint32_t cluster[NODES_MAX], link_count = topology->link_count;
	FILE *theirs;
	int count;

	for (uint32_t i = 0; i < link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		links[i] = (struct mcl_link){ link->a, link->b, (double)link->cost };
	}
	count = mcl_cluster(topology->node_count, links, link_count, cluster);
	topology_free(topology);
	assert_true(count > 1);
	theirs = run_mcl(links, link_count);
	if (!theirs) {
		print_message("needs mcl on PATH\n");
		skip();
	}
	check_clusters(theirs, cluster, count);
}

static void markov_clustering_agrees_with_mcl(void **state __attribute__((unused)))
{
	static const char *const specs[] = { "geo:120,0.18", "ba:100,2", "er:60,0.12", "tree:3,3" };

	compare_with_mcl(topology_karate());
	compare_with_mcl(topology_from_spec("geo:120,0.18", NULL));
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++)
		compare_with_mcl(topology_with_weights(specs[i], 1000));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_karate_club_splits_as_known),
		cmocka_unit_test(every_method_finds_two_joined_triangles),
		cmocka_unit_test(every_method_takes_nodes_without_links),
		cmocka_unit_test(any_possible_count_is_met),
		cmocka_unit_test(a_long_string_is_cut_in_the_middle),
		cmocka_unit_test(heavy_links_bind_a_cluster),
		cmocka_unit_test(markov_clustering_agrees_with_mcl),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
