// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/scenario.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/datapath/stats.h"
#include "user/ndn/message.h"

static uint32_t chosen_nonce;

static const char *with_nonce(const char *packet, char text[static 256])
{
	snprintf(text, 256, packet, chosen_nonce);
	return strchr(packet, '%') ? text : packet;
}

static void step_run(const struct step *step, int number)
{
	enum ndn_reason outcome;
	unsigned int count;
	char text[256];

	rig_wait_ms(step->after_ms);
	outcome = rig_send(step->face, with_nonce(step->packet, text));
	if (outcome == NDN_NACK_RESCUED ||
	    (outcome == NDN_INTEREST_FORWARDED && step->sent[0].packet &&
	     strchr(step->sent[0].packet, '%') && !strchr(step->packet, '%')))
		chosen_nonce = rig_first_sent().interest.nonce;
	if (outcome != step->outcome)
		fail_msg("step %d (%s) ended in %s", number, step->packet,
			 counter_name(outcome) ?: "a pass");
	for (count = 0; count < STEP_OUTPUTS && step->sent[count].face; count++)
		if (!rig_has_sent(step->sent[count].face,
				  with_nonce(step->sent[count].packet ?: step->packet, text)))
			fail_msg("step %d (%s) did not send its output %u", number, step->packet,
				 count + 1);
	if (count != rig.sent.count)
		fail_msg("step %d (%s) sent %u frames", number, step->packet, rig.sent.count);
	if (step->in_xdp && rig.has_kernel && rig.by_xdp == rig.tc_only)
		fail_msg("step %d (%s) took the wrong path", number, step->packet);
}

static void rescue_prepare(const char *rescue)
{
	rig_rescue(rescue, 0);
	for (int face = LAN; face < RIG_FACES; face++) {
		if (face != WEST && face != EAST && face != ALICE && face != APP)
			rig.faces[face].flags &= ~NDN_FACE_UP;
		rig_face_update(face);
	}
}

static void scenario_run(void **state)
{
	const struct scenario *scenario = *state;

	for (int tc_only = 0; tc_only <= 1; tc_only++) {
		rig_reset(tc_only);
		rig_scheme(scenario->scheme ?: "lce", scenario->centrality);
		if (scenario->rescue)
			rescue_prepare(scenario->rescue);
		for (int i = 0; i < SCENARIO_STEPS && scenario->steps[i].face; i++)
			step_run(&scenario->steps[i], i + 1);
	}
}

static int rig_fresh(void **state)
{
	rig_reset(false);
	return 0;
}

int scenarios_run(const struct scenario *scenarios, size_t count, const struct CMUnitTest *others,
		  size_t other_count)
{
	struct CMUnitTest *tests = calloc(1 + count + other_count, sizeof(*tests)), *next = tests;
	int failed;

	assert_non_null(tests);
	rig_open(&(struct table_sizes){ .cache = SCENARIO_CACHE,
					.cache_large = 8,
					.pit = SCENARIO_PIT,
					.fib = 64,
					.items = 256,
					.nodes = 8,
					.faces = RIG_FACES });
	*next++ = (struct CMUnitTest)cmocka_unit_test(rig_test_has_kernel);
	for (size_t i = 0; i < count; i++)
		*next++ = (struct CMUnitTest){ scenarios[i].name, scenario_run,
					       .initial_state = (void *)&scenarios[i] };
	for (size_t i = 0; i < other_count; i++) {
		*next = others[i];
		next++->setup_func = rig_fresh;
	}
	failed = _cmocka_run_group_tests("packets", tests, next - tests, NULL, NULL);
	rig_close();
	free(tests);
	return failed;
}
