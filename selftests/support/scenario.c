// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/scenario.h"

#include <stdlib.h>

#include "user/datapath/stats.h"

static void step_run(const struct step *step, int number)
{
	enum ndn_reason outcome;
	unsigned int count;

	rig_wait_ms(step->after_ms);
	outcome = rig_send(step->face, step->packet);
	if (outcome != step->outcome)
		fail_msg("step %d (%s) ended in %s", number, step->packet,
			 counter_name(outcome) ?: "a pass");
	for (count = 0; count < STEP_OUTPUTS && step->sent[count].face; count++)
		if (!rig_has_sent(step->sent[count].face, step->sent[count].packet ?: step->packet))
			fail_msg("step %d (%s) did not send its output %u", number, step->packet,
				 count + 1);
	if (count != rig.sent.count)
		fail_msg("step %d (%s) sent %u frames", number, step->packet, rig.sent.count);
	if (step->in_xdp && rig.has_kernel && rig.by_xdp == rig.tc_only)
		fail_msg("step %d (%s) took the wrong path", number, step->packet);
}

static void scenario_run(void **state)
{
	const struct scenario *scenario = *state;

	for (int tc_only = 0; tc_only <= 1; tc_only++) {
		rig_reset(tc_only);
		rig_scheme(scenario->scheme ?: "lce", scenario->centrality);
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
