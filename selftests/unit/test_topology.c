// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and generating topologies. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/log.h"

#undef fail
#include <cmocka.h>

#include "selftests/support/topologies.h"

#define OPTION(setting) (&(struct topology_options){ setting })
#define WEIGHT(attribute) OPTION(.weight = (attribute))

struct file_case {
	const char *text;
	const char *expected; /* As describe() gives it, or a part of the message. */
	const struct topology_options *options;
};

static const struct file_case good_files[] = {
	/* Edge lists. */
	{ .text = "n10 n2\nn2 n1\n", "n1 n2 n10 | n1-n2 n2-n10" },
	{ .text = "a b\nB A\nb a\nc c\n", "a b c | a-b" },
	{ .text = "Z\u00dcRICH,Bern\nZ\u00fcrich,Chur\nSion,Z\u00fcrich\n",
	  "Bern Chur Sion Z\u00fcrich | Bern-Z\u00fcrich Chur-Z\u00fcrich Sion-Z\u00fcrich" },
	{ .text = "Our network\n\nFrom;To\nNew York;Boston\n",
	  "Boston New York | Boston-New York" },
	{ .text = "Site 1,Site 2\nSite 2,Site 3\n",
	  "Site 1 Site 2 Site 3 | Site 1-Site 2 Site 2-Site 3" },
	{ .text = "node1,node2\na,b\n", "a b | a-b" },
	{ .text = "node1,node2\nnode3,node4\n",
	  "node1 node2 node3 node4 | node1-node2 node3-node4" },
	{ .text = "node1,node2,speed\nnode2,node3,9\nnode3,node1,9\n",
	  "node1 node2 node3 | node1-node3 node2-node3" },
	{ .text = "source target\ntarget x\n", "source target x | source-target target-x" },
	{ .text = "source,target\na,b\nsource,target\nb,c\n", "a b c | a-b b-c" },
	{ .text = "Von;Nach;Kosten\na;b;1,5\nb;c;2\n", "a b c | a-b*15 b-c*20", WEIGHT("weight") },
	{ .text = "Cost,Target,Delay (us),Source\n3,b,250,a\n",
	  "a b | a-b*3/250",
	  WEIGHT("weight") },
	{ .text = "a b 7\nb a 3\na b 5\n", "a b | a-b*3", WEIGHT("weight") },
	{ .text = "a b 2ms\nb c delay=1s\n", "a b c | a-b/2000 b-c/1000000" },
	{ .text = "a b {'delay': 2, 'weight': 3}\n", "a b | a-b*3/2000", WEIGHT("weight") },
	{ .text = "Austin,+TX1 Reno,+NV2 4\n", "Austin,+TX1 Reno,+NV2 | Austin,+TX1-Reno,+NV2" },
	{ .text = "x y\nb c\na z\nz q\n", "a q z | a-z q-z", OPTION(.largest = true) },
	/* Mini-NDN. */
	{ .text = "[Links]\nB:a delay=1.5ms bw=10 ; slow\n[nodes]\nA: _ prefix=/z,ndn:/y,/z users = 2\nb: cache=5\n",
	  "A{/y /z u2 c0} b{u0 c5} | A-b/1500" },
	{ .text = "[nodes]\na:\nb:\nc:\n[switches]\ns:\nt:\n[links]\na:s delay=1ms\nb:s delay=2ms\n"
		  "s:t delay=4ms\nt:c delay=8ms\n",
	  "a b c | a-b/3000 a-c/13000 b-c/14000" },
	{ .text = "[nodes]\na:\nb:\nc:\n[switches]\ns:\n[links]\na:s delay=1ms\nb:s delay=2ms\nc:s\n"
		  "[faces]\na:b cost=7\nc:b cost=2\n",
	  "a b c | a-b*7/3000 b-c*2/2000",
	  WEIGHT("cost") },
	/* GML. */
	{ .text = "Creator \"x\"\ngraph [ directed 1 edge [ source 2 target 1 delay 3 ]\n"
		  "node [ id 1 label \"K&#246;ln\" graphics [ id 9 ] cache 4] node [ id 2 ] ]",
	  "2{u1 c0} K\u00f6ln{u1 c4} | 2-K\u00f6ln/3000" },
	{ .text = "graph [ node [ id 1 label \"x\" ] node [ id 2 label \"X\" ] ]", "x#1 X#2 |" },
	/* GraphML. */
	{ .text = "<?xml version='1.0' encoding='ISO-8859-1'?><!-- <node> --><graphml>\n"
		  "<key id='l' for='node' attr.name='label'/>"
		  "<key id='w' for='edge' attr.name='weight'><default>2</default></key><graph>\n"
		  "<edge source='1' target='2'/><edge source='2' target='3'><data key='w'>5</data></edge>\n"
		  "<node id='1'><data key='l'>\xe9 &amp; <![CDATA[<i>]]></data></node>\n"
		  "<node id='2'><data key='users'>3</data></node><node id='3'/></graph></graphml>",
	  "2{u3 c-1} 3{u0 c-1} \u00e9 & <i>{u0 c-1} | 2-3*5 2-\u00e9 & <i>*2",
	  WEIGHT("weight") },
	{ .text = "<graphml><graph><node id='group'><graph><node id='n0'><data key='d'><y:ShapeNode>"
		  "<y:NodeLabel>core\n1<y:Model/></y:NodeLabel></y:ShapeNode></data></node></graph></node>"
		  "</graph></graphml>",
	  "core 1 |" },
	/* Rocketfuel. */
	{ .text = "1 @A + bb\t(2) &1 -> <2> <3> {-9} =x r0\n2 @A (1) -> <1> =y! r0\n3 @B (1) -> <1> =z r0\n-9 =e r1\n",
	  "1 2 3 | 1-2 1-3" },
	{ .text = "1 @A (2) -> <2> <3> =x r0\n2 @A (1) -> <1> =y r0\n3 @B (1) -> <1> =z r0\n",
	  "A B | A-B",
	  OPTION(.merge_locations = true) },
};

static const struct file_case bad_files[] = {
	{ .text = "# nothing\n", "f: no nodes" },
	{ .text = "a b\nb c\nd\n", "f:3: expected the names of a link's two ends" },
	{ .text = "a b\nNew York a\n", "f:2: expected a number after two names" },
	{ .text = "a,b\n\"b,c\nc,d\n", "f:2: a quote is never closed" },
	{ .text = "a b\nb c\033[0m\n", "f:2: a node's name holds the control character U+001B" },
	{ .text = "a b 1\nb c\n", "f:2: the link between b and c has no weight", WEIGHT("weight") },
	{ .text = "a b 1\nb c 0\n", "f:2: weight is \"0\"", WEIGHT("weight") },
	{ .text = "a;b;1\nb;c;1,250\n",
	  "f:2: weight is \"1,250\"; expected no comma",
	  WEIGHT("weight") },
	{ .text = "a b\nc d\n", "f: 2 disconnected parts", OPTION(.connected = true) },
	{ .text = "a b\n", "f: not a Rocketfuel .cch map", OPTION(.merge_locations = true) },
	{ .text = "a b\n", "--format is \"dot\"", OPTION(.format = "dot") },
	{ .text = "digraph g {\na -> b\n}\n", "f: unknown format" },
	{ .text = "[nodes]\na:\nA:\n", "f:3: node \"A\" is already on line 2" },
	{ .text = "[nodes]\na:\n[links]\na:b\n", "f:4: unknown node \"b\"" },
	{ .text = "[nodes]\na:\n[link]\n", "f:3: unknown section [link]" },
	{ .text = "[nodes]\na: cache=12k\n", "f:2: cache is \"12k\"" },
	{ .text = "[nodes]\na: cache 12\n", "f:2: unexpected \"cache\"" },
	{ .text = "[nodes]\na: prefix=video\n", "f:2: prefix is \"video\"" },
	{ .text = "[nodes]\na:\nb:\n[links]\na:b delay=fast\n", "f:5: delay is \"fast\"" },
	{ .text = "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]",
	  "f:3: node \"1\" is already on line 2" },
	{ .text = "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
	  "f:3: an edge ends at \"2\"" },
	{ .text = "graph [\nnode [ id 1 ]\n", "a ] is missing" },
	{ .text = "<graphml>\n<graph>\n<node id='a'>\n</graph>",
	  "f:4: found </graph> where </node> is due" },
	{ .text = "<graphml><graph>\n<node id='a'/>", "f:2: </graph> is missing" },
	{ .text = "<graphml><graph>\n<node id=a/>", "f:2: malformed tag <node>" },
	{ .text = "<?xml version='1.0'?>\n<gexf/>", "f:2: <gexf> is not GraphML" },
	{ .text = "1 @A (1) -> <2> =x r0\n2 @A (1) -> 1 =y r0\n", "f:2: unexpected \"1\"" },
};

static void describe_node(FILE *out, const struct topology_node *node)
{
	fputs(node->name, out);
	if (node->prefix_count || node->users != 1 || node->cache != TOPOLOGY_CACHE_DEFAULT) {
		fputc('{', out);
		for (uint32_t i = 0; i < node->prefix_count; i++)
			fprintf(out, "%s ", node->prefixes[i]);
		fprintf(out, "u%u c%d}", node->users, (int)node->cache);
	}
	fputc(' ', out);
}

/* Gives "NODE{PREFIX uUSERS cCACHE} ... | A-B*COST/DELAY ...", less the defaults. Frees it. */
static char *describe(struct topology *topology)
{
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	for (uint32_t v = 0; v < topology->node_count; v++)
		describe_node(out, &topology->nodes[v]);
	fputc('|', out);
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		fprintf(out, " %s-%s", topology->nodes[link->a].name,
			topology->nodes[link->b].name);
		if (topology->weighted)
			fprintf(out, "*%u", (unsigned int)link->cost);
		if (link->delay_us)
			fprintf(out, "/%u", link->delay_us);
	}
	fclose(out);
	topology_free(topology);
	return text;
}

static void files_are_read(void **state __attribute__((unused)))
{
	for (const struct file_case *c = good_files; c < good_files + ARRAY_SIZE(good_files); c++) {
		char *text = describe(topology_from_text(c->text, c->options));

		assert_string_equal(text, c->expected);
		free(text);
	}
}

static void bad_files_are_refused_with_line_and_cause(void **state __attribute__((unused)))
{
	for (const struct file_case *c = bad_files; c < bad_files + ARRAY_SIZE(bad_files); c++) {
		struct topology *topology;
		int err = topology_parse("f", c->text, strlen(c->text), c->options, &topology);

		if (!err || !strstr(log_last_error(), c->expected))
			fail_msg("expected: %s", c->expected);
	}
}

/* The sanitizers judge; a refusal must also have been reported. */
static void parse_damaged(const char *text, size_t len, const struct topology_options *options)
{
	struct topology *topology;

	log_error("none");
	if (topology_parse("f", text, len, options, &topology))
		assert_string_not_equal(log_last_error(), "none");
	else
		topology_free(topology);
}

static void damaged_files_do_no_harm(void **state __attribute__((unused)))
{
	static const char marks[] = "\"'<>[]{}=:,;#&/\n\t -";
	/* Only the stream is silenced: the sanitizers write to the descriptor. */
	FILE *loud = stderr, *quiet = stderr = fopen("/dev/null", "w");

	for (const struct file_case *c = good_files; c < good_files + ARRAY_SIZE(good_files); c++) {
		size_t len = strlen(c->text);

		for (size_t at = 0; at < len; at += 1 + len / 24) {
			char *copy = strdup(c->text);

			parse_damaged(copy, at, c->options);
			copy[at] = marks[at % (sizeof(marks) - 1)];
			parse_damaged(copy, len, c->options);
			free(copy);
		}
	}
	stderr = loud;
	fclose(quiet);
}

static void nodes_and_links_are_found(void **state __attribute__((unused)))
{
	struct topology *topology = topology_from_text("r10 \u00c5s\nr9 r10\n", NULL);

	assert_int_equal(topology_find(topology, "R9"), 0);
	assert_int_equal(topology_find(topology, "\u00e5S"), 2);
	assert_int_equal(topology_find(topology, "r1"), -ENOENT);
	assert_ptr_equal(topology_link_between(topology, 2, 1), &topology->links[1]);
	assert_null(topology_link_between(topology, 0, 2));
	topology_free(topology);
}

static void generators_give_their_sizes(void **state __attribute__((unused)))
{
	static const struct {
		const char *spec;
		uint32_t nodes, links_min, links_max;
	} cases[] = {
		{ "string:1", 1, 0, 0 },	  { "string:11", 11, 10, 10 },
		{ "tree:2,4", 31, 30, 30 },	  { "ba:100,1", 100, 99, 99 },
		{ "ba:100,3", 100, 294, 294 },	  { "er:10,1", 10, 45, 45 },
		{ "er:100,0.05", 100, 200, 300 }, { "geo:100,0.16", 100, 280, 420 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct topology *topology = topology_from_spec(
			cases[i].spec, &(struct topology_options){ .connected = true });

		assert_int_equal(topology->node_count, cases[i].nodes);
		assert_in_range(topology->link_count, cases[i].links_min, cases[i].links_max);
		assert_int_equal(topology->part_count, 1);
		topology_free(topology);
	}
}

static void a_seed_gives_one_graph(void **state __attribute__((unused)))
{
	char *first = describe(topology_from_spec("ba:30,2", NULL));
	char *again = describe(topology_from_spec("ba:30,2", NULL));
	char *other =
		describe(topology_from_spec("ba:30,2", &(struct topology_options){ .seed = 1 }));

	assert_string_equal(first, again);
	assert_string_not_equal(first, other);
	free(first);
	free(again);
	free(other);
}

static void bad_generators_are_refused(void **state __attribute__((unused)))
{
	static const char *const specs[] = { "string:0",   "string:5,2",   "tree:2",
					     "tree:2,1.5", "tree:2,99",	   "ba:3,3",
					     "er:10,1.1",  "er:1000,1",	   "geo:10,-1",
					     "ring:5",	   "string:20001", "er:10,0" };
	struct topology_options options = { .connected = true };
	struct topology *topology;

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		assert_true(topology_load(specs[i], &options, &topology) < 0);
		assert_non_null(strstr(log_last_error(), specs[i]));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(files_are_read),
		cmocka_unit_test(bad_files_are_refused_with_line_and_cause),
		cmocka_unit_test(damaged_files_do_no_harm),
		cmocka_unit_test(nodes_and_links_are_found),
		cmocka_unit_test(generators_give_their_sizes),
		cmocka_unit_test(a_seed_gives_one_graph),
		cmocka_unit_test(bad_generators_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
