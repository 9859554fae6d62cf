// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/graph.h"

#include <igraph.h>
#include <math.h>
#include <pthread.h>

#include "user/plan/common.h"

/* "Until stable" never ends in some versions of igraph. */
#define LEIDEN_ITERATIONS 10
#define LEIDEN_RANDOMNESS 0.01

#define SPRING_ITERATIONS 500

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

static igraph_error_t betweenness(const struct graph *graph, bool of_links, double *value)
{
	igraph_vector_t result;
	igraph_error_t error;

	IGRAPH_CHECK(igraph_vector_init(&result, 0));
	if (of_links)
		error = igraph_edge_betweenness(&graph->graph, &result, false, graph->lengths);
	else
		error = igraph_betweenness(&graph->graph, &result, igraph_vss_all(), false,
					   graph->lengths);
	if (!error)
		igraph_vector_copy_to(&result, value);
	igraph_vector_destroy(&result);
	return error;
}

int graph_betweenness(const struct topology *topology, double *value)
{
	struct graph graph;

	return graph_open(&graph, topology)
		       ?: graph_close(&graph, betweenness(&graph, false, value));
}

int graph_link_betweenness(const struct topology *topology, double *by_link)
{
	struct graph graph;

	return graph_open(&graph, topology)
		       ?: graph_close(&graph, betweenness(&graph, true, by_link));
}

/* With degrees for node weights, and this resolution, Leiden's method maximises modularity. */
static igraph_error_t leiden(const struct graph *graph, const struct topology *topology,
			     uint32_t *community)
{
	igraph_vector_int_t membership = { 0 };
	igraph_vector_t degrees;
	igraph_error_t error;

	IGRAPH_CHECK(igraph_vector_init(&degrees, topology->node_count));
	for (uint32_t v = 0; v < topology->node_count; v++)
		VECTOR(degrees)[v] = topology->nodes[v].degree;
	error = igraph_vector_int_init(&membership, 0);
	if (!error)
		error = igraph_community_leiden(
			&graph->graph, NULL, &degrees, 0.5 / (topology->link_count ?: 1),
			LEIDEN_RANDOMNESS, false, LEIDEN_ITERATIONS, &membership, NULL, NULL);
	for (uint32_t v = 0; v < topology->node_count && !error; v++)
		community[v] = VECTOR(membership)[v];
	igraph_vector_int_destroy(&membership);
	igraph_vector_destroy(&degrees);
	return error;
}

int graph_leiden(const struct topology *topology, uint32_t *community)
{
	struct graph graph;

	return graph_open(&graph, topology)
		       ?: graph_close(&graph, leiden(&graph, topology, community));
}

static igraph_error_t layout(const struct graph *graph, struct plan_point *at)
{
	igraph_integer_t count = igraph_vcount(&graph->graph);
	igraph_matrix_t points;
	igraph_error_t error;

	IGRAPH_CHECK(igraph_matrix_init(&points, 0, 0));
	/* Kamada and Kawai's layout is the clearer one, but needs all distances. */
	if (count <= GRAPH_LAYOUT_LARGE)
		error = igraph_layout_kamada_kawai(&graph->graph, &points, false, 100 * count, 0,
						   (double)count, NULL, NULL, NULL, NULL, NULL);
	else
		error = igraph_layout_fruchterman_reingold(
			&graph->graph, &points, false, SPRING_ITERATIONS, sqrt((double)count),
			IGRAPH_LAYOUT_GRID, &graph->costs, NULL, NULL, NULL, NULL);
	for (igraph_integer_t v = 0; v < count && !error; v++)
		at[v] = (struct plan_point){ MATRIX(points, v, 0), MATRIX(points, v, 1) };
	igraph_matrix_destroy(&points);
	return error;
}

int graph_layout(const struct topology *topology, struct plan_point *at)
{
	struct graph graph;

	return graph_open(&graph, topology) ?: graph_close(&graph, layout(&graph, at));
}
