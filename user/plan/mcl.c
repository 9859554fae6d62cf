// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/mcl.h"

#include <math.h>
#include <string.h>

#include "user/plan/common.h"

#define PRUNE_BELOW 1e-6
#define SETTLED_BELOW 1e-9
#define ROUNDS_MAX 100

/* Flow spreads before it gathers, and in a large network it can spread too far to follow. */
#define PRODUCTS_MAX 3e10 /* In one round. */

struct entry {
	uint32_t row;
	double value;
};

struct column {
	struct entry *entries;
	uint32_t count;
};

struct mcl {
	uint32_t size;
	struct column *columns, *next;
	double *sum;	/* The column that is being formed; all zeros in between. */
	uint32_t *rows; /* Where it is not zero. */
	uint32_t row_count;
};

static void sum_add(struct mcl *mcl, uint32_t row, double value)
{
	if (mcl->sum[row] == 0)
		mcl->rows[mcl->row_count++] = row;
	mcl->sum[row] += value;
}

static void sum_normalise(struct mcl *mcl)
{
	double total = 0;

	for (uint32_t i = 0; i < mcl->row_count; i++)
		total += mcl->sum[mcl->rows[i]];
	for (uint32_t i = 0; i < mcl->row_count; i++)
		mcl->sum[mcl->rows[i]] /= total;
}

static void sum_prune(struct mcl *mcl)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < mcl->row_count; i++)
		if (mcl->sum[mcl->rows[i]] >= PRUNE_BELOW)
			mcl->rows[kept++] = mcl->rows[i];
		else
			mcl->sum[mcl->rows[i]] = 0;
	mcl->row_count = kept;
}

/* Moves the sum into a column. */
static int sum_store(struct mcl *mcl, struct column *column)
{
	free(column->entries);
	if (!NEW_ARRAY(column->entries, mcl->row_count))
		return plan_no_memory();
	for (uint32_t i = 0; i < mcl->row_count; i++) {
		column->entries[i] = (struct entry){ mcl->rows[i], mcl->sum[mcl->rows[i]] };
		mcl->sum[mcl->rows[i]] = 0;
	}
	column->count = mcl->row_count;
	mcl->row_count = 0;
	return 0;
}

/* Gives a column of raw links a loop as heavy as the heaviest, and makes it sum to 1. */
static int column_prepare(struct mcl *mcl, uint32_t node)
{
	struct column *column = &mcl->columns[node];
	double heaviest = 0;

	for (uint32_t i = 0; i < column->count; i++) {
		sum_add(mcl, column->entries[i].row, column->entries[i].value);
		heaviest = fmax(heaviest, mcl->sum[column->entries[i].row]);
	}
	sum_add(mcl, node, heaviest ? heaviest : 1);
	sum_normalise(mcl);
	return sum_store(mcl, column);
}

static int matrix_fill(struct mcl *mcl, const struct mcl_link *links, size_t link_count)
{
	struct column *columns = mcl->columns;
	int err = 0;

	for (const struct mcl_link *link = links; link < links + link_count; link++) {
		columns[link->a].count++;
		columns[link->b].count++;
	}
	for (uint32_t v = 0; v < mcl->size; v++) {
		if (!NEW_ARRAY(columns[v].entries, columns[v].count))
			return plan_no_memory();
		columns[v].count = 0;
	}
	for (const struct mcl_link *link = links; link < links + link_count; link++) {
		struct column *a = &columns[link->a], *b = &columns[link->b];

		if (a == b || !(link->weight > 0))
			continue;
		a->entries[a->count++] = (struct entry){ link->b, link->weight };
		b->entries[b->count++] = (struct entry){ link->a, link->weight };
	}
	for (uint32_t v = 0; v < mcl->size && !err; v++)
		err = column_prepare(mcl, v);
	return err;
}

/* Leaves one column of the next matrix in the sum: expansion, inflation and pruning. */
static void column_advance(struct mcl *mcl, const struct column *column)
{
	for (uint32_t i = 0; i < column->count; i++) {
		const struct column *via = &mcl->columns[column->entries[i].row];
		double share = column->entries[i].value;

		for (const struct entry *entry = via->entries; entry < via->entries + via->count;
		     entry++)
			if (share * entry->value > 0)
				sum_add(mcl, entry->row, share * entry->value);
	}
	for (uint32_t i = 0; i < mcl->row_count; i++)
		mcl->sum[mcl->rows[i]] *= mcl->sum[mcl->rows[i]];
	sum_normalise(mcl);
	sum_prune(mcl);
	sum_normalise(mcl);
}

/* Both sum to 1, so a new entry shows as a loss in the old ones. */
static bool sum_differs(const struct mcl *mcl, const struct column *old)
{
	for (uint32_t i = 0; i < old->count; i++)
		if (fabs(mcl->sum[old->entries[i].row] - old->entries[i].value) >= SETTLED_BELOW)
			return true;
	return mcl->row_count != old->count;
}

static int round_check(const struct mcl *mcl)
{
	double products = 0;

	for (uint32_t v = 0; v < mcl->size; v++)
		for (uint32_t i = 0; i < mcl->columns[v].count; i++)
			products += mcl->columns[mcl->columns[v].entries[i].row].count;
	if (products <= PRODUCTS_MAX)
		return 0;
	return fail(-E2BIG, "Markov clustering of these %u nodes would take too long; use leiden",
		    mcl->size);
}

/* Returns 1 if the matrix moved, or 0 if it has settled. */
static int round_run(struct mcl *mcl)
{
	struct column *old = mcl->columns;
	int err = round_check(mcl);
	bool moved = false;

	for (uint32_t v = 0; v < mcl->size && !err; v++) {
		column_advance(mcl, &old[v]);
		moved |= sum_differs(mcl, &old[v]);
		err = sum_store(mcl, &mcl->next[v]);
	}
	mcl->columns = mcl->next;
	mcl->next = old;
	return err ?: moved;
}

static int mcl_run(struct mcl *mcl, uint32_t *cluster)
{
	int moved = 1;

	for (int round = 0; round < ROUNDS_MAX && moved > 0; round++)
		moved = round_run(mcl);
	if (moved < 0)
		return moved;
	sets_init(cluster, mcl->size);
	for (uint32_t v = 0; v < mcl->size; v++)
		for (uint32_t i = 0; i < mcl->columns[v].count; i++)
			set_join(cluster, v, mcl->columns[v].entries[i].row);
	return (int)sets_number(cluster, mcl->size);
}

static void matrix_free(struct column *columns, uint32_t size)
{
	for (uint32_t v = 0; columns && v < size; v++)
		free(columns[v].entries);
	free(columns);
}

int mcl_cluster(uint32_t node_count, const struct mcl_link *links, size_t link_count,
		uint32_t *cluster)
{
	struct mcl mcl = { .size = node_count };
	int result;

	if (NEW_ARRAY(mcl.columns, node_count) && NEW_ARRAY(mcl.next, node_count) &&
	    NEW_ARRAY(mcl.sum, node_count) && NEW_ARRAY(mcl.rows, node_count))
		result = matrix_fill(&mcl, links, link_count) ?: mcl_run(&mcl, cluster);
	else
		result = plan_no_memory();
	matrix_free(mcl.columns, node_count);
	matrix_free(mcl.next, node_count);
	free(mcl.sum);
	free(mcl.rows);
	return result;
}
