// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/graph.h"

#include <igraph.h>
#include <pthread.h>
#include <string.h>

#include "user/plan/common.h"

/* igraph's copy of a topology. While one is open, its thread has igraph to itself. */
struct graph {
	igraph_t graph;
	igraph_vector_t costs;
	const igraph_vector_t *lengths; /* The costs, or NULL when hops are counted. */
};

/* igraph keeps its handlers and random numbers in globals, unless it was built for threads. */
static pthread_mutex_t igraph_lock = PTHREAD_MUTEX_INITIALIZER;

static int check(igraph_error_t error)
{
	return error ? fail(-EIO, "igraph failed: %s", igraph_strerror(error)) : 0;
}

static igraph_error_t graph_copy(struct graph *graph, const struct topology *topology)
{
	igraph_vector_int_t ends;
	igraph_error_t error;

	IGRAPH_CHECK(igraph_vector_init(&graph->costs, topology->link_count));
	IGRAPH_CHECK(igraph_vector_int_init(&ends, 2L * topology->link_count));
	for (size_t i = 0; i < topology->link_count; i++) {
		VECTOR(ends)[2 * i] = topology->links[i].a;
		VECTOR(ends)[2 * i + 1] = topology->links[i].b;
		VECTOR(graph->costs)[i] = (double)topology->links[i].cost;
	}
	error = igraph_create(&graph->graph, &ends, topology->node_count, IGRAPH_UNDIRECTED);
	igraph_vector_int_destroy(&ends);
	return error;
}

static int graph_open(struct graph *graph, const struct topology *topology)
{
	int err;

	*graph = (struct graph){ .lengths = topology->weighted ? &graph->costs : NULL };
	pthread_mutex_lock(&igraph_lock);
	igraph_set_error_handler(igraph_error_handler_ignore);
	igraph_set_warning_handler(igraph_warning_handler_ignore);
	igraph_rng_seed(igraph_rng_default(), 1);
	err = check(graph_copy(graph, topology));
	if (err) {
		igraph_vector_destroy(&graph->costs);
		pthread_mutex_unlock(&igraph_lock);
	}
	return err;
}

static int graph_close(struct graph *graph, igraph_error_t error)
{
	igraph_destroy(&graph->graph);
	igraph_vector_destroy(&graph->costs);
	pthread_mutex_unlock(&igraph_lock);
	return check(error);
}

static igraph_error_t betweenness(const struct graph *graph, double *value)
{
	igraph_vector_t result;
	igraph_error_t error;

	IGRAPH_CHECK(igraph_vector_init(&result, 0));
	error = igraph_betweenness(&graph->graph, &result, igraph_vss_all(), false, graph->lengths);
	if (!error)
		igraph_vector_copy_to(&result, value);
	igraph_vector_destroy(&result);
	return error;
}

int graph_betweenness(const struct topology *topology, double *value)
{
	struct graph graph;

	return graph_open(&graph, topology) ?: graph_close(&graph, betweenness(&graph, value));
}
