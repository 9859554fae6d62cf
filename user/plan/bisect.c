// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/bisect.h"

#include <math.h>

#include "user/plan/common.h"
#include "user/plan/eigen.h"

/* Entries below this share of the largest are zeros with rounding noise, whose sign means nothing.
 */
#define NOISE 1e-7

/* One group, with its nodes numbered from 0. */
struct group {
	uint32_t size;
	uint32_t *nodes;
	uint32_t *start,
		*peers;	 /* Node i is linked to peers[start[i]] up to peers[start[i + 1]]. */
	double *degrees; /* In the whole network. */
	double degree_sum, degree_max;
	double ends; /* Twice the links of the whole network. */
};

struct bisection {
	const struct topology *topology;
	bool by_modularity;
	uint32_t *community;
	uint32_t count;
	int64_t *merit; /* Of each community's pending split; 0 if it has none. */
	bool *leaves;	/* By node: whether that split moves it to the new community. */
	struct group group;
	uint32_t *place; /* By node: its number in the group. */
	double *vector;
};

static void group_extract(struct bisection *b, uint32_t community)
{
	struct group *group = &b->group;
	uint32_t used = 0;

	group->size = 0;
	group->degree_sum = group->degree_max = 0;
	for (uint32_t v = 0; v < b->topology->node_count; v++)
		if (b->community[v] == community) {
			b->place[v] = group->size;
			group->nodes[group->size++] = v;
		}
	for (uint32_t i = 0; i < group->size; i++) {
		const struct topology_node *node = &b->topology->nodes[group->nodes[i]];

		for (uint32_t j = 0; j < node->degree; j++)
			if (b->community[node->neighbours[j].node] == community)
				group->peers[used++] = b->place[node->neighbours[j].node];
		group->start[i + 1] = used;
		group->degrees[i] = node->degree;
		group->degree_sum += node->degree;
		group->degree_max = fmax(group->degree_max, node->degree);
	}
}

/* Minus the group's Laplacian: its adjacency matrix, less each row's sum on the diagonal. */
static void multiply_links(const struct group *group, const double *in, double *out)
{
	for (uint32_t i = 0; i < group->size; i++) {
		double sum = 0;

		for (uint32_t p = group->start[i]; p < group->start[i + 1]; p++)
			sum += in[group->peers[p]] - in[i];
		out[i] = sum;
	}
}

/* The group's part of B = A - k k' / 2L, less each row's sum on the diagonal. */
static void multiply_modularity(const void *context, const double *in, double *out)
{
	const struct group *group = context;
	double weighted = 0, share = group->degree_sum / group->ends;

	for (uint32_t i = 0; i < group->size; i++)
		weighted += group->degrees[i] * in[i];
	weighted /= group->ends;
	multiply_links(group, in, out);
	for (uint32_t i = 0; i < group->size; i++)
		out[i] += group->degrees[i] * (share * in[i] - weighted);
}

/* Pushes the constant eigenvector to the bottom, which leaves Fiedler's on top. */
static void multiply_laplacian(const void *context, const double *in, double *out)
{
	const struct group *group = context;
	double push = 0;

	for (uint32_t i = 0; i < group->size; i++)
		push += in[i];
	push *= 3 * group->degree_max / group->size;
	multiply_links(group, in, out);
	for (uint32_t i = 0; i < group->size; i++)
		out[i] -= push;
}

/* Returns how many nodes leave. */
static uint32_t choose_sides(struct bisection *b)
{
	const struct group *group = &b->group;
	uint32_t leaving = 0;
	double largest = 0;

	for (uint32_t i = 0; i < group->size; i++)
		largest = fmax(largest, fabs(b->vector[i]));
	for (uint32_t i = 0; i < group->size; i++) {
		b->leaves[group->nodes[i]] = b->vector[i] > NOISE * largest;
		leaving += b->leaves[group->nodes[i]];
	}
	return leaving;
}

/* The rise in modularity, times 2L squared over 2: a whole number, so that ties are exact. */
static int64_t modularity_gain(const struct bisection *b)
{
	const struct group *group = &b->group;
	int64_t degrees = 0, cut = 0;

	for (uint32_t i = 0; i < group->size; i++) {
		if (!b->leaves[group->nodes[i]])
			continue;
		degrees += (int64_t)group->degrees[i];
		for (uint32_t p = group->start[i]; p < group->start[i + 1]; p++)
			cut += !b->leaves[group->nodes[group->peers[p]]];
	}
	return degrees * ((int64_t)group->degree_sum - degrees) - cut * (int64_t)group->ends;
}

static int propose_split(struct bisection *b, uint32_t community)
{
	struct eigen_problem problem = {
		.multiply = b->by_modularity ? multiply_modularity : multiply_laplacian,
		.context = &b->group,
	};
	uint32_t leaving;
	double value;
	int err;

	b->merit[community] = 0;
	group_extract(b, community);
	if (b->group.size < 2)
		return 0;
	problem.size = b->group.size;
	problem.scale = 3 * b->group.degree_max;
	err = eigen_largest(&problem, &value, b->vector);
	if (err)
		return err;
	leaving = choose_sides(b);
	if (leaving && leaving < b->group.size)
		b->merit[community] = b->by_modularity ? modularity_gain(b) : b->group.size;
	return 0;
}

/* Makes the best pending split. Returns 1, or 0 if there is none. */
static int split_best(struct bisection *b)
{
	uint32_t best = 0, fresh = b->count;

	for (uint32_t c = 1; c < b->count; c++)
		if (b->merit[c] > b->merit[best])
			best = c;
	if (b->merit[best] <= 0)
		return 0;
	for (uint32_t v = 0; v < b->topology->node_count; v++)
		if (b->community[v] == best && b->leaves[v])
			b->community[v] = fresh;
	b->count++;
	return propose_split(b, best) ?: propose_split(b, fresh) ?: 1;
}

static int split_all(struct bisection *b, uint32_t wanted)
{
	int more = 1;

	b->count = b->topology->part_count;
	b->group.ends = 2.0 * b->topology->link_count;
	for (uint32_t v = 0; v < b->topology->node_count; v++)
		b->community[v] = b->topology->nodes[v].part;
	for (uint32_t c = 0; c < b->count && more > 0; c++)
		more = propose_split(b, c) ?: 1;
	while (more > 0 && b->count < wanted)
		more = split_best(b);
	return more < 0 ? more : 0;
}

static int bisect(struct bisection b, uint32_t wanted)
{
	uint32_t count = b.topology->node_count;
	bool allocated = NEW_ARRAY(b.merit, count) && NEW_ARRAY(b.leaves, count) &&
			 NEW_ARRAY(b.place, count) && NEW_ARRAY(b.vector, count) &&
			 NEW_ARRAY(b.group.nodes, count) && NEW_ARRAY(b.group.start, count + 1) &&
			 NEW_ARRAY(b.group.degrees, count) &&
			 NEW_ARRAY(b.group.peers, 2 * b.topology->link_count);
	int err = allocated ? split_all(&b, wanted) : plan_no_memory();

	free(b.merit);
	free(b.leaves);
	free(b.place);
	free(b.vector);
	free(b.group.nodes);
	free(b.group.start);
	free(b.group.degrees);
	free(b.group.peers);
	return err;
}

int bisect_by_modularity(const struct topology *topology, uint32_t wanted, uint32_t *community)
{
	return bisect((struct bisection){ topology, true, .community = community }, wanted);
}

int bisect_by_laplacian(const struct topology *topology, uint32_t wanted, uint32_t *community)
{
	return bisect((struct bisection){ topology, false, .community = community }, wanted);
}
