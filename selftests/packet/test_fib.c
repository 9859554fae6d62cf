// SPDX-License-Identifier: GPL-2.0-or-later
/* A FIB that is full, so that some prefixes lie beyond their own bucket, while routes come and go.
 */
#include <stdio.h>

#include "selftests/support/rig.h"
#include "user/datapath/fib_table.h"
#include "user/ndn/name.h"

#define PREFIXES 600
#define RIG_ROUTES_MAX 24

static struct name_buf prefix(int number)
{
	struct name_buf name;
	char uri[32];

	snprintf(uri, sizeof(uri), "/many/%d", number);
	assert_int_equal(name_from_uri(&name, uri), 0);
	return name;
}

/* In each round a third of the prefixes has no route, and the rest have another face. */
static enum rig_face face_of(int number, int round)
{
	return (number + round) % 3 ? CROWD + (number * 7 + round) % 50 : 0;
}

/* Each round opens the table anew, as an agent that has restarted does. */
static void routes_write(struct tables *tables, int round)
{
	struct fib_table *fib = fib_table_open(tables, false);

	for (int i = 0; i < PREFIXES; i++) {
		struct ndn_route route = { { face_of(i, round) }, 1, 0 };
		struct name_buf name = prefix(i);

		if (round < 0 || route.faces[0])
			assert_int_equal(fib_table_set(fib, name.data, name.len, &route), 0);
		else
			fib_table_delete(fib, name.data, name.len);
	}
	fib_table_close(fib);
}

static unsigned int passes(const struct tables *tables)
{
	unsigned int sum = 0;

	for (uint32_t i = 0; i < tables->fib_count; i++)
		sum += tables->fib[i].passed;
	return sum;
}

static void every_prefix_keeps_its_own_route(void **state)
{
	rig_reset(false);
	RIG_EACH(tables, routes_write(tables, -1));
	assert_in_range(passes(&rig.host.tables), 1, PREFIXES);
	for (int round = 0; round < 3; round++) {
		RIG_EACH(tables, routes_write(tables, round));
		rig_wait_ms(60000);
		for (int i = 0; i < PREFIXES; i++) {
			char text[64];

			snprintf(text, sizeof(text), "interest /many/%d/x nonce=1", i);
			assert_int_equal(rig_send(ALICE, text),
					 face_of(i, round) ? NDN_INTEREST_FORWARDED : NDN_NO_ROUTE);
			assert_true(!face_of(i, round) || rig_has_sent(face_of(i, round), text));
		}
	}
}

static void prefixes_share_a_route_and_leave_nothing_behind(void **state)
{
	struct tables *tables = &rig.host.tables;
	struct name_buf a = prefix(1), b = prefix(151), c = prefix(2);
	struct fib_table *fib;

	rig_reset(false);
	routes_write(tables, -1);
	routes_write(tables, 0);
	assert_ptr_equal(fib_table_get(tables, a.data, a.len),
			 fib_table_get(tables, b.data, b.len));
	assert_ptr_not_equal(fib_table_get(tables, a.data, a.len),
			     fib_table_get(tables, c.data, c.len));
	fib = fib_table_open(tables, false);
	fib_table_sweep(fib);
	fib_table_close(fib);
	assert_null(fib_table_get(tables, a.data, a.len));
	assert_int_equal(passes(tables), 0);
	for (int family = 0; family < NDN_FIB_FAMILIES; family++)
		assert_int_equal(tables->settings->fib_depths[family], 0);
}

/* A family depends on the first eight bytes of a name, of which a short prefix has fewer. */
static void a_first_component_of_any_length_finds_its_routes(void **state)
{
	char uri[32], text[64];

	rig_reset(false);
	rig_route("/", (struct ndn_route){ { BACKUP }, 1, 0 });
	for (int len = 1; len <= 9; len++) {
		snprintf(uri, sizeof(uri), "/%.*s", len, "zzzzzzzzz");
		rig_route(uri, (struct ndn_route){ { CROWD + len }, 1, 0 });
	}
	for (int len = 1; len <= 10; len++) {
		snprintf(text, sizeof(text), "interest /z^%d/more/of/it nonce=1", len);
		rig_send(ALICE, text);
		assert_true(rig_has_sent(len <= 9 ? CROWD + len : BACKUP, text));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rig_test_has_kernel),
		cmocka_unit_test(every_prefix_keeps_its_own_route),
		cmocka_unit_test(a_first_component_of_any_length_finds_its_routes),
		cmocka_unit_test(prefixes_share_a_route_and_leave_nothing_behind),
	};
	int failed;

	rig_open(&(struct table_sizes){
		.cache = 16, .fib = PREFIXES + RIG_ROUTES_MAX, .faces = RIG_FACES });
	failed = cmocka_run_group_tests(tests, NULL, NULL);
	rig_close();
	return failed;
}
