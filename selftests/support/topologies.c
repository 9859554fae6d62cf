// SPDX-License-Identifier: GPL-2.0-or-later
#include <igraph.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "selftests/support/topologies.h"

struct topology *topology_from_spec(const char *spec, const struct topology_options *options)
{
	struct topology *topology;

	assert_int_equal(topology_load(spec, options, &topology), 0);
	return topology;
}

struct topology *topology_from_text(const char *text, const struct topology_options *options)
{
	struct topology *topology;

	assert_int_equal(topology_parse("text", text, strlen(text), options, &topology), 0);
	return topology;
}

struct topology *topology_karate(void)
{
	char text[1024];
	igraph_t club;
	size_t len = 0;

	assert_int_equal(igraph_famous(&club, "Zachary"), IGRAPH_SUCCESS);
	for (igraph_integer_t i = 0; i < igraph_ecount(&club); i++)
		len += snprintf(text + len, sizeof(text) - len, "%d %d\n",
				(int)IGRAPH_FROM(&club, i), (int)IGRAPH_TO(&club, i));
	igraph_destroy(&club);
	return topology_from_text(text, NULL);
}

struct topology *topology_with_weights(const char *spec, unsigned int max)
{
	struct topology *topology = topology_from_spec(spec, NULL);
	unsigned short random[3] = { 1, 2, 3 };

	topology->weighted = true;
	for (uint32_t i = 0; i < topology->link_count; i++)
		topology->links[i].cost = 1 + nrand48(random) % max;
	return topology;
}
