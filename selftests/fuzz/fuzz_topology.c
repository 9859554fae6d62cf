// SPDX-License-Identifier: GPL-2.0-or-later
/* Every topology reader. An input is a file, so "ndnxdp plan" can read a finding too. */
#include <string.h>

#include "selftests/fuzz/harness.h"
#include "user/plan/topology.h"
#include "user/util/utf8.h"

/* An input is read with the defaults, and then with the options that its length selects. */
static const struct topology_options variants[] = {
	{ .weight = "delay" },	  { .weight = "weight", .largest = true },
	{ .connected = true },	  { .merge_locations = true },
	{ .format = "intra" },	  { .format = "graphml" },
	{ .format = "gml" },	  { .format = "minindn" },
	{ .encoding = "latin1" },
};

void fuzz_prepare(void)
{
	static const char *const files[] = {
		"[nodes]\na: prefix=/a,/b cache=10\nb: users=2\nc: _\n[switches]\ns: _\n"
		"[links]\na:b delay=5ms bw=10\nb:s\ns:c\n",
		"source,target,delay\n\"a, b\",c,1.5\nc,d,2\n",
		"sep=;\nfrom;to;weight\nK\xc3\xb6ln;Bonn;1,5\n",
		"# comment\n1 2 3\n2 3 1e2\n4 5 1\n",
		"Creator \"x\"\ngraph [ directed 1 edge [ source 2 target 1 delay 3 ]\n"
		"node [ id 1 label \"K&#246;ln\" graphics [ id 9 ] cache 4] node [ id 2 ] ]",
		"<?xml version='1.0' encoding='ISO-8859-1'?><!-- <node> --><graphml>\n"
		"<key id='l' for='node' attr.name='label'/>"
		"<key id='w' for='edge' attr.name='weight'><default>2</default></key><graph>\n"
		"<edge source='1' target='2'><data key='w'>5</data></edge>\n"
		"<node id='1'><data key='l'>\xe9 &amp; <![CDATA[<i>]]></data></node>\n"
		"<node id='2'><data key='d'><y:NodeLabel>b</y:NodeLabel></data></node></graph></graphml>",
		"1 @A + bb\t(2) &1 -> <2> <3> {-9} =x r0\n2 @A (1) -> <1> =y! r0\n"
		"3 @B (1) -> <1> =z r0\n-9 =e r1\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		fuzz_seed(span_of_text(files[i]));
	fuzz_seed(SPAN_LITERAL("\xff\xfex\0 \0\x3d\xd8\0\xde\r\0\n\0"));
}

static void node_check(const struct topology *topology, uint32_t v)
{
	const struct topology_node *node = &topology->nodes[v];

	assert(*node->name && strlen(node->name) <= TOPOLOGY_NAME_MAX);
	for (const char *c = node->name; *c;)
		assert(utf8_is_printable(utf8_next(&c)));
	assert(topology_find(topology, node->name) == (int)v);
	assert(node->part < topology->part_count);
	for (uint32_t i = 0; i < node->prefix_count; i++)
		assert(node->prefixes[i][0] == '/');
	for (uint32_t i = 0; i < node->degree; i++)
		assert(topology_link_between(topology, v, node->neighbours[i].node) ==
		       &topology->links[node->neighbours[i].link]);
}

static void file_read(const uint8_t *data, size_t size, const struct topology_options *options)
{
	struct topology *topology;

	if (topology_parse("input", data, size, options, &topology))
		return;
	assert(topology->node_count);
	for (uint32_t v = 0; v < topology->node_count; v++)
		node_check(topology, v);
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		assert(link->a < link->b && link->b < topology->node_count && link->cost);
		assert(topology->nodes[link->a].part == topology->nodes[link->b].part);
	}
	topology_free(topology);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	file_read(data, size, NULL);
	file_read(data, size, &variants[size % ARRAY_SIZE(variants)]);
	return 0;
}
