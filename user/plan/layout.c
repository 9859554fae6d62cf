// SPDX-License-Identifier: GPL-2.0-or-later
/* Each connected part is laid out alone, and the parts are set in rows from the largest down. */
#include "user/plan/layout.h"

#include <math.h>

#include "user/plan/common.h"
#include "user/plan/graph.h"

#define COMMUNITY_PULL 8 /* Of a link inside a community, against one between two. */
#define GAP 1.0		 /* Between parts, in mean link lengths. */

struct part {
	uint32_t id, size;
	struct plan_point corner, extent;
};

struct layout {
	const struct topology *topology;
	const uint32_t *community;
	struct plan_point *at;
	struct part *parts;
	uint32_t *place;	   /* By node: its number within its part. */
	struct topology piece;	   /* One part's counts and links. */
	struct plan_point *points; /* Of that part. */
	uint32_t *order;
};

static void piece_extract(struct layout *l, const struct part *part)
{
	l->piece.node_count = part->size;
	l->piece.link_count = 0;
	for (uint32_t i = 0; i < l->topology->link_count; i++) {
		uint32_t a = l->topology->links[i].a, b = l->topology->links[i].b;

		if (l->topology->nodes[a].part == part->id)
			l->piece.links[l->piece.link_count++] = (struct topology_link){
				.a = l->place[a],
				.b = l->place[b],
				.cost = l->community[a] == l->community[b] ? COMMUNITY_PULL : 1,
			};
	}
}

/* Turns the longest axis level, as screens are wide, and makes the mean link length 1. */
static void piece_straighten(struct layout *l)
{
	double x = 0, y = 0, spread = 0, skew = 0, length = 0, count = l->piece.node_count, angle,
	       scale;
	struct plan_point *points = l->points, *end = points + l->piece.node_count;

	for (struct plan_point *p = points; p < end; p++) {
		x += p->x;
		y += p->y;
		spread += p->x * p->x - p->y * p->y;
		skew += 2 * p->x * p->y;
	}
	angle = atan2(skew - 2 * x * y / count, spread - (x * x - y * y) / count) / 2;
	for (uint32_t i = 0; i < l->piece.link_count; i++) {
		struct plan_point a = points[l->piece.links[i].a], b = points[l->piece.links[i].b];

		length += hypot(a.x - b.x, a.y - b.y);
	}
	scale = length > 0 ? l->piece.link_count / length : 1;
	for (struct plan_point *p = points; p < end; p++)
		*p = (struct plan_point){ scale * (p->x * cos(angle) + p->y * sin(angle)),
					  scale * (p->y * cos(angle) - p->x * sin(angle)) };
}

static int compare_radii(const void *a, const void *b, void *context)
{
	const struct plan_point *points = context;

	return COMPARE(points[*(const uint32_t *)a].x, points[*(const uint32_t *)b].x);
}

/* Springs pile a large network up in the middle. This fills a disc evenly, keeping directions. */
static void piece_spread(struct layout *l)
{
	uint32_t count = l->piece.node_count;
	struct plan_point *points = l->points, middle = { 0 };

	for (uint32_t i = 0; i < count; i++) {
		middle.x += points[i].x / count;
		middle.y += points[i].y / count;
	}
	for (uint32_t i = 0; i < count; i++) {
		double x = points[i].x - middle.x, y = points[i].y - middle.y;

		points[i] = (struct plan_point){ hypot(x, y), atan2(y, x) };
		l->order[i] = i;
	}
	qsort_r(l->order, count, sizeof(*l->order), compare_radii, points);
	for (uint32_t rank = 0; rank < count; rank++) {
		struct plan_point *p = &points[l->order[rank]];

		*p = (struct plan_point){ sqrt(rank) * cos(p->y), sqrt(rank) * sin(p->y) };
	}
}

/* Leaves the part's nodes with its top left corner at 0. */
static int part_lay_out(struct layout *l, struct part *part)
{
	struct plan_point low = { INFINITY, INFINITY };
	int err;

	piece_extract(l, part);
	err = graph_layout(&l->piece, l->points);
	if (err)
		return err;
	if (part->size > GRAPH_LAYOUT_LARGE)
		piece_spread(l);
	else
		piece_straighten(l);
	for (uint32_t i = 0; i < part->size; i++)
		low = (struct plan_point){ fmin(low.x, l->points[i].x),
					   fmin(low.y, l->points[i].y) };
	for (uint32_t v = 0; v < l->topology->node_count; v++) {
		if (l->topology->nodes[v].part != part->id)
			continue;
		l->at[v].x = l->points[l->place[v]].x - low.x;
		l->at[v].y = l->points[l->place[v]].y - low.y;
		part->extent.x = fmax(part->extent.x, l->at[v].x);
		part->extent.y = fmax(part->extent.y, l->at[v].y);
	}
	return 0;
}

static int compare_sizes(const void *left, const void *right)
{
	const struct part *a = left, *b = right;

	return COMPARE(b->size, a->size) ?: COMPARE(a->id, b->id);
}

static int compare_ids(const void *a, const void *b)
{
	return COMPARE(((const struct part *)a)->id, ((const struct part *)b)->id);
}

/* Sets the parts' corners, and returns the longer side of the whole. */
static double parts_pack(struct part *parts, uint32_t count)
{
	double area = 0, width = 0, x = 0, y = 0, bottom = 0, right = 0;

	qsort(parts, count, sizeof(*parts), compare_sizes);
	for (struct part *part = parts; part < parts + count; part++) {
		area += (part->extent.x + GAP) * (part->extent.y + GAP);
		width = fmax(width, part->extent.x);
	}
	width = fmax(width, 1.2 * sqrt(area));
	for (struct part *part = parts; part < parts + count; part++) {
		if (x + part->extent.x > width) {
			x = 0;
			y = bottom + GAP;
		}
		part->corner = (struct plan_point){ x, y };
		right = fmax(right, x + part->extent.x);
		bottom = fmax(bottom, y + part->extent.y);
		x += part->extent.x + GAP;
	}
	qsort(parts, count, sizeof(*parts), compare_ids);
	return fmax(GAP, fmax(right, bottom));
}

static int lay_out(struct layout *l)
{
	const struct topology *topology = l->topology;
	double side;
	int err = 0;

	for (uint32_t v = 0; v < topology->node_count; v++) {
		struct part *part = &l->parts[topology->nodes[v].part];

		part->id = topology->nodes[v].part;
		l->place[v] = part->size++;
		l->at[v] = (struct plan_point){ 0 };
	}
	for (uint32_t i = 0; i < topology->part_count && !err; i++)
		if (l->parts[i].size > 1)
			err = part_lay_out(l, &l->parts[i]);
	side = parts_pack(l->parts, topology->part_count);
	for (uint32_t v = 0; v < topology->node_count; v++) {
		struct plan_point corner = l->parts[topology->nodes[v].part].corner;

		l->at[v].x = (corner.x + l->at[v].x) / side;
		l->at[v].y = (corner.y + l->at[v].y) / side;
	}
	return err;
}

int layout_compute(const struct topology *topology, const uint32_t *community,
		   struct plan_point *at)
{
	struct layout l = { .topology = topology, .community = community, .at = at };
	bool allocated = NEW_ARRAY(l.parts, topology->part_count) &&
			 NEW_ARRAY(l.place, topology->node_count) &&
			 NEW_ARRAY(l.order, topology->node_count) &&
			 NEW_ARRAY(l.points, topology->node_count) &&
			 NEW_ARRAY(l.piece.links, topology->link_count);
	int err = allocated ? lay_out(&l) : plan_no_memory();

	free(l.parts);
	free(l.place);
	free(l.points);
	free(l.order);
	free(l.piece.links);
	return err;
}
