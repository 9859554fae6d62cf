// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/svg.h"

#include <math.h>

#include "user/plan/common.h"
#include "user/util/markup.h"
#include "user/util/utf8.h"

#define WIDTH 1000
#define HEIGHT_MAX 900
#define MARGIN 50
#define CAPTION_HEIGHT 30
#define FONT_SIZE 12
#define LETTER_WIDTH (0.62 * FONT_SIZE) /* Of a typical sans-serif font. */
#define NODE_INK_MAX 30000		/* Square pixels that show betweenness. */
#define INK "#1f2933"

/* Labels go to the most central nodes, wherever they cover no other label. */
#define LABELS_MAX 120
#define LABELS_URGENT 12 /* The first ones may cover nodes. */
#define CROWD 300	 /* Nodes, from which on there are no others. */

struct box {
	double left, top, right, bottom;
};

struct picture {
	FILE *out;
	const struct plan *plan;
	uint32_t marked;
	double scale, left, height;
	double radius_min, radius_max;
	uint32_t *order; /* The marked node, and then by falling betweenness. */
	struct box labels[LABELS_MAX];
	uint32_t label_count;
};

/* Far-apart hues first. Beyond them, steps of the golden angle keep neighbours in number apart. */
static uint32_t colour_of(uint32_t community)
{
	static const uint32_t first[] = { 0x2f6fb3, 0xe8892b, 0x3a9d5d, 0xcf4446, 0x8a63b8,
					  0x1fb0bd, 0xd9b616, 0xe07fb5, 0x8c5a44, 0x6f7b86 };
	double hue = community * 2.399963, light = 120 + 25 * (community % 3);
	uint32_t colour = 0;

	if (community < ARRAY_SIZE(first))
		return first[community];
	for (int channel = 0; channel < 3; channel++)
		colour = colour << 8 | (uint32_t)(light + 80 * cos(hue - channel * 2 * M_PI / 3));
	return colour;
}

static struct plan_point centre_of(const struct picture *p, uint32_t v)
{
	struct plan_point at = p->plan->layout[v];

	return (struct plan_point){ p->left + at.x * p->scale, MARGIN + at.y * p->scale };
}

static double share_of(const struct picture *p, uint32_t v)
{
	const struct plan_centrality *betweenness = &p->plan->betweenness;

	return (double)betweenness->units[v] / (double)(betweenness->units_max ?: 1);
}

/* The area grows with the betweenness. */
static double radius_of(const struct picture *p, uint32_t v)
{
	return p->radius_min + (p->radius_max - p->radius_min) * sqrt(share_of(p, v));
}

static void picture_fit(struct picture *p)
{
	uint32_t count = p->plan->topology->node_count;
	double width = 0, height = 0, shares = 0;

	for (uint32_t v = 0; v < count; v++) {
		width = fmax(width, p->plan->layout[v].x);
		height = fmax(height, p->plan->layout[v].y);
		shares += share_of(p, v);
	}
	p->scale = fmin((WIDTH - 2 * MARGIN) / fmax(width, 1e-3),
			(HEIGHT_MAX - 2 * MARGIN) / fmax(height, 1e-3));
	p->left = (WIDTH - width * p->scale) / 2;
	p->height = ceil(height * p->scale) + 2 * MARGIN + CAPTION_HEIGHT;
	p->radius_min = fmax(1.3, fmin(7, 42 / sqrt(count)));
	/* Where most nodes are central, all must shrink so as not to cover each other. */
	p->radius_max =
		p->radius_min + fmin(8 + p->radius_min, sqrt(NODE_INK_MAX / M_PI / (shares + 1)));
}

static int compare_rank(const void *left, const void *right, void *context)
{
	uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
	const struct picture *p = context;
	const uint64_t *units = p->plan->betweenness.units;

	return COMPARE(b == p->marked, a == p->marked) ?: COMPARE(units[b], units[a]) ?: COMPARE(a, b);
}

static void draw_links(const struct picture *p)
{
	const struct topology *topology = p->plan->topology;

	fprintf(p->out, "<path fill=\"none\" stroke=\"#a9b2bc\" stroke-width=\"%.2f\" d=\"",
		fmax(0.2, fmin(1.5, 16 / sqrt(topology->link_count + 1))));
	for (uint32_t i = 0; i < topology->link_count; i++) {
		struct plan_point a = centre_of(p, topology->links[i].a);
		struct plan_point b = centre_of(p, topology->links[i].b);

		fprintf(p->out, "M%.1f %.1fL%.1f %.1f", a.x, a.y, b.x, b.y);
	}
	fputs("\"/>\n", p->out);
}

static void draw_node(const struct picture *p, uint32_t v)
{
	uint32_t community = p->plan->communities.of_node[v];
	struct plan_point at = centre_of(p, v);

	fprintf(p->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#%06x\"><title>", at.x,
		at.y, radius_of(p, v), colour_of(community));
	markup_write(p->out, p->plan->topology->nodes[v].name);
	fprintf(p->out, ": community %u, betweenness %.2f</title></circle>\n", community,
		p->plan->betweenness.value[v]);
	if (v == p->marked)
		fprintf(p->out,
			"<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"none\" stroke=\"" INK
			"\" stroke-width=\"2.5\"/>\n",
			at.x, at.y, radius_of(p, v) + 3);
}

static bool overlap(const struct box *a, const struct box *b)
{
	return a->left < b->right && b->left < a->right && a->top < b->bottom && b->top < a->bottom;
}

static bool is_free(const struct picture *p, const struct box *box, bool of_nodes)
{
	for (uint32_t i = 0; i < p->label_count; i++)
		if (overlap(box, &p->labels[i]))
			return false;
	for (uint32_t v = 0; of_nodes && v < p->plan->topology->node_count; v++) {
		struct plan_point at = centre_of(p, v);
		double r = 0.8 * radius_of(p, v);

		if (overlap(box, &(struct box){ at.x - r, at.y - r, at.x + r, at.y + r }))
			return false;
	}
	return box->left >= 0 && box->right <= WIDTH;
}

/* Tries each side of a node, first for a place that covers no node either. */
static const struct box *place_label(struct picture *p, uint32_t v)
{
	static const struct plan_point sides[] = { { 0, 1 }, { 0, -1 }, { 1, 0 }, { -1, 0 } };
	double half = utf8_width(p->plan->topology->nodes[v].name) * LETTER_WIDTH / 2 + 1;
	double gap = radius_of(p, v) + (v == p->marked ? 6 : 2), rise = FONT_SIZE / 2.0;
	struct plan_point at = centre_of(p, v);

	for (size_t i = 0; i < (1 + (p->label_count < LABELS_URGENT)) * ARRAY_SIZE(sides); i++) {
		struct plan_point side = sides[i % ARRAY_SIZE(sides)];
		double x = at.x + side.x * (gap + half), y = at.y + side.y * (gap + rise);
		struct box *box = &p->labels[p->label_count];

		*box = (struct box){ x - half, y - rise, x + half, y + rise };
		if (is_free(p, box, i < ARRAY_SIZE(sides))) {
			p->label_count++;
			return box;
		}
	}
	return NULL;
}

static void draw_labels(struct picture *p)
{
	const struct topology *topology = p->plan->topology;
	uint32_t max = topology->node_count < CROWD ? LABELS_MAX : LABELS_URGENT;

	fputs("<g text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"3\" "
	      "stroke-linejoin=\"round\" paint-order=\"stroke\" pointer-events=\"none\">\n",
	      p->out);
	for (uint32_t i = 0; i < topology->node_count && i < max; i++) {
		const struct box *box = place_label(p, p->order[i]);

		if (!box)
			continue;
		fprintf(p->out, "<text x=\"%.1f\" y=\"%.1f\">", (box->left + box->right) / 2,
			box->bottom - 2);
		markup_write(p->out, topology->nodes[p->order[i]].name);
		fputs("</text>\n", p->out);
	}
	fputs("</g>\n", p->out);
}

static void draw(struct picture *p)
{
	const struct plan *plan = p->plan;

	fprintf(p->out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %.0f\" role=\"img\" "
		"aria-label=\"The network\" font-family=\"sans-serif\" font-size=\"%d\" "
		"fill=\"" INK "\">\n<rect width=\"%d\" height=\"%.0f\" fill=\"#fff\"/>\n",
		WIDTH, p->height, FONT_SIZE, WIDTH, p->height);
	draw_links(p);
	fprintf(p->out, "<g stroke=\"#fff\" stroke-width=\"%.1f\">\n", p->radius_min / 4);
	for (uint32_t i = plan->topology->node_count; i--;)
		draw_node(p, p->order[i]);
	fputs("</g>\n", p->out);
	draw_labels(p);
	fprintf(p->out,
		"<text x=\"%d\" y=\"%.0f\" text-anchor=\"middle\" font-size=\"14\">Nodes: %u. "
		"Links: %u. Colour: community (%u by %s, Q = %.3f). Size: betweenness.</text>\n</svg>\n",
		WIDTH / 2, p->height - CAPTION_HEIGHT / 2.0, plan->topology->node_count,
		plan->topology->link_count, plan->communities.count,
		communities_method_name(plan->communities.method), plan->communities.modularity);
}

int plan_write_svg(FILE *out, struct plan *plan, uint32_t marked)
{
	struct picture picture = { .out = out, .plan = plan, .marked = marked };
	int err = plan_add_betweenness(plan) ?: plan_add_layout(plan);
	uint32_t count = plan->topology->node_count;

	if (err)
		return err;
	if (!NEW_ARRAY(picture.order, count))
		return plan_no_memory();
	for (uint32_t v = 0; v < count; v++)
		picture.order[v] = v;
	qsort_r(picture.order, count, sizeof(*picture.order), compare_rank, &picture);
	picture_fit(&picture);
	draw(&picture);
	free(picture.order);
	return 0;
}
