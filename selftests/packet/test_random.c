// SPDX-License-Identifier: GPL-2.0-or-later
/* Seeded random traffic, on which the rig holds the two builds to identical behaviour. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "selftests/support/advice.h"
#include "selftests/support/scenario.h"
#include "user/datapath/scheme.h"
#include "user/datapath/stats.h"

#define PACKETS_PER_SEED 4000

static unsigned short random_state[3];

static unsigned int below(unsigned int limit)
{
	return nrand48(random_state) % limit;
}

static void add(char *text, unsigned int one_in, const char *format, unsigned int number)
{
	if (!below(one_in))
		snprintf(text + strlen(text), 64, format, number);
}

/* Names and nonces come from small sets, so that packets meet in the tables. */
static void name_draw(char *name)
{
	static const char *const prefixes[] = { "/a",	"/two",	   "/all",	"/east", "/udp6",
						"/app", "/origin", "/localhop", "/lost", "/lost" };

	snprintf(name, 64, "%s", prefixes[below(ARRAY_SIZE(prefixes))]);
	add(name, 2, "/%u", below(3));
	add(name, 2, "/seg=%u", below(40));
	add(name, 40, "/x^%u", 200 * below(3) + 1);
}

static void text_draw(char *text)
{
	static const char *const kinds[] = { "interest", "interest", "interest",
					     "data",	 "data",     "nack" };
	const char *kind = kinds[below(ARRAY_SIZE(kinds))];
	static char name[128];

	if (!*name || !below(4))
		name_draw(name);
	snprintf(text, 160, "%s %s", kind, name);
	if (*kind == 'd') {
		add(text, 5, "/%u", below(2));
		add(text, 2, " fresh=%u", below(300));
		add(text, 2, " size=%u", below(12) ? below(1500) : below(8000));
		add(text, 4, " nocache", 0);
	} else {
		add(text, 4, " prefix", 0);
		add(text, 2, " fresh", 0);
		if (below(10))
			add(text, 1, " nonce=%u", below(*kind == 'n' || below(2) ? 2 : 1000));
		add(text, 3, " life=%u", below(400));
		add(text, 5, " hops=%u", below(4));
		add(text, 20, below(2) ? " hint=/two/%u" : " hint=/%u", below(2));
		add(text, 40, " size=%u", 1 + below(2000));
	}
	if (*kind == 'n')
		add(text, 1, " reason=%u", 50 * below(4));
	add(text, 3, below(2) ? " token=%02x" : " token=%032x", below(3));
	add(text, 2, " mark=%u", below(1100));
	add(text, 3, " module=%u", below(4));
	add(text, 8, " leader=%u", below(1100));
	add(text, 2, " target=%u", below(TARGET_COUNT + 1));
	add(text, 5, below(2) ? " flood=%u" : " trail", below(5));
	add(text, 10, " congested=%u", 1 + below(1000));
}

static void frame_damage(struct test_frame *frame)
{
	for (unsigned int n = below(3); n > 0; n--)
		frame->bytes[below(frame->len < 100 ? frame->len : 100)] =
			below(4) ? below(256) : 253;
	if (!below(4))
		frame->len = ETH_HLEN + 8 + below(frame->len - ETH_HLEN - 7);
}

/* Fragments that have just left come back by their face, some twice, some never, in any order. */
static void fragments_return(void)
{
	static struct test_frame frames[8];
	unsigned int count = rig.sent.count;

	if (count > ARRAY_SIZE(frames))
		return;
	memcpy(frames, rig.sent.frames, count * sizeof(*frames));
	for (unsigned int i = 0; i < 3 * count; i++) {
		const struct test_frame *sent = &frames[below(count)];
		struct test_frame frame;

		frame_build(&frame, &rig.faces[UP], UP, FRAME_TO_ROUTER,
			    (struct span){ sent->bytes + ETH_HLEN, sent->len - ETH_HLEN });
		if (!below(10))
			frame_damage(&frame);
		rig_inject(&frame);
	}
}

static void step_draw(void)
{
	enum rig_face face = LAN + below(CROWD + 1);
	struct test_frame frame;
	uint64_t fragmented = rig.host.counters.value[NDN_FRAGMENTED];
	static char text[512];

	rig_wait_ms(below(200) ? below(4) : below(7000));
	if (!below(100)) {
		enum rig_face other = LAN + below(CROWD);

		rig.faces[other].flags = below(4) ? rig.faces[other].flags | NDN_FACE_UP
						  : rig.faces[other].flags & ~NDN_FACE_UP;
		rig_face_update(other);
	}
	/* Chance alone would seldom refuse an Interest that is pending. */
	if (*text == 'i' && !below(4))
		memmove(mempcpy(text, "nack", 4), text + 8, strlen(text + 8) + 1);
	else
		text_draw(text);
	rig_frame(&frame, below(3) ? face : UP, FRAME_TO_ROUTER, text);
	if (!below(6))
		frame_damage(&frame);
	rig_inject(&frame);
	if (rig.host.counters.value[NDN_FRAGMENTED] != fragmented)
		fragments_return();
}

static void advice_draw(void)
{
	char name[128];

	advice_route("/two", TARGET_SPLIT, below(1 << 30));
	for (int i = 0; i < 150; i++) {
		name_draw(name);
		if (!strchr(name, '^'))
			advice_name(name, below(TARGET_COUNT + 1), below(1 << 30));
	}
}

static const struct {
	const char *scheme, *rescue;
} setups[] = {
	{ "lce", "none" },	    { "betw", "none" },		{ "none", "sit:2" },
	{ "ego:top=3", "flood:2" }, { "random", "sit-all:1" },	{ "prob:0.5", "flood:inf" },
	{ "lcd", "sit:0" },	    { "frequency:1", "sit:3" }, { "modularity:no-cache", "sit:2" },
	{ "nice", "none" },	    { "cenc", "flood:2" },	{ "cenc:fifo", "none" },
};

static void both_builds_agree(void **state)
{
	static const enum ndn_reason expected[] = {
		NDN_CS_HIT,
		NDN_INTEREST_AGGREGATED,
		NDN_DATA_FORWARDED,
		NDN_NACK_FORWARDED,
		NDN_DUPLICATE_NONCE,
		NDN_DEAD_NONCE,
		NDN_TRUNCATED,
		NDN_BAD_CHECKSUM,
		NDN_CS_EVICT,
		NDN_PIT_EXPIRED,
		NDN_FACE_DOWN,
		NDN_NACK_RESCUED,
		NDN_RESCUE_SATISFIED,
		NDN_DEAD_TRAIL,
		NDN_FLOOD_LIMITED,
		NDN_STEERED,
		NDN_TURNED_DIRECT,
		NDN_REASSEMBLED,
		NDN_DUPLICATE_FRAGMENT,
	};

	struct ndn_counters total = { 0 };

	for (unsigned int seed = 0; seed < 2 * ARRAY_SIZE(setups); seed++) {
		memcpy(random_state, (unsigned short[]){ 1, seed, 2 }, sizeof(random_state));
		rig_reset(seed % 2);
		rig_scheme(setups[seed / 2].scheme, 500);
		rig_rescue(setups[seed / 2].rescue, 50);
		if (scheme_cooperates(&rig.host.tables.settings->policy))
			advice_draw();
		for (int face = CROWD + 2; face < RIG_FACES; face++)
			RIG_EACH(tables, face_table_clear(tables, face));
		for (int i = 0; i < PACKETS_PER_SEED; i++)
			step_draw();
		for (int i = 0; i < NDN_REASON_COUNT; i++)
			total.value[i] += rig.host.counters.value[i];
	}
	assert_int_equal(total.value[NDN_INTERNAL], 0);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		if (!total.value[expected[i]])
			fail_msg("the traffic never led to %s", counter_name(expected[i]));
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(both_builds_agree) };

	return scenarios_run(NULL, 0, tests, ARRAY_SIZE(tests));
}
