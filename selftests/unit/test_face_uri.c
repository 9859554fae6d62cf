// SPDX-License-Identifier: GPL-2.0-or-later
/* Face URIs, and finding a face by what a user types. */
#include <errno.h>

#include "user/agent/router.h"
#include "user/util/log.h"

#undef fail /* cmocka has one of its own. */
#include "selftests/support/testing.h"

static void spellings_have_one_canonical_form(void **state)
{
	static const char *const rows[][2] = {
		{ "udp4://192.0.2.1", "udp4://192.0.2.1:6363" },
		{ "UDP://192.0.2.1:7000/", "udp4://192.0.2.1:7000" },
		{ "udp://[2001:DB8:0::1]", "udp6://[2001:db8::1]:6363" },
		{ "udp6://[fe80::1%eth0]:1", "udp6://[fe80::1%eth0]:1" },
		{ "ether://[2:0:0:0:A:1]", "ether://[02:00:00:00:0a:01]" },
		{ "ether://02:00:00:00:00:01%eth0.5", "ether://[02:00:00:00:00:01]%eth0.5" },
		{ "ether://[01:00:5E:00:17:AA]%eth0", "dev://eth0" },
		{ "ether://[01:00:5E:00:17:AA]", "ether://[01:00:5e:00:17:aa]" },
		{ "dev://eth0", "dev://eth0" },
		{ "fd://7", "fd://7" },
		{ "tcp://192.0.2.1", "tcp4://192.0.2.1:6363" },
		{ "tcp6://[fe80::1%eth0]:7", "tcp6://[fe80::1%eth0]:7" },
		{ "udp://224.0.23.170%eth0", "udp4://224.0.23.170:56363%eth0" },
		{ "udp6://[ff02::1234%eth0]", "udp6://[ff02::1234%eth0]:56363" },
	};
	struct face_uri uri;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		for (int form = 0; form < 2; form++) {
			assert_int_equal(face_uri_parse(&uri, rows[i][form], false), 0);
			assert_string_equal(FACE_URI(&uri), rows[i][1]);
		}
	}
}

static void bad_uris_are_explained(void **state)
{
	static const char *const rows[][2] = {
		{ "", "must begin with" },
		{ "ws://192.0.2.1", "must begin with" },
		{ "udp4://", "needs an address" },
		{ "udp4://192.0.2", "needs an address" },
		{ "udp4://192.0.2.256", "needs an address" },
		{ "udp4://192.0.2.1:", "needs a port" },
		{ "udp4://192.0.2.1:0", "needs a port" },
		{ "udp4://192.0.2.1:65536", "needs a port" },
		{ "udp4://[2001:db8::1]", "other IP version" },
		{ "udp6://192.0.2.1", "other IP version" },
		{ "udp6://2001:db8::1", "needs brackets" },
		{ "udp6://[2001:db8::1", "needs brackets" },
		{ "udp6://[2001:db8::1]6363", "needs brackets" },
		{ "udp6://[2001:db8::1%eth0]", "leave out its interface" },
		{ "tcp4://224.0.23.170", "unicast" },
		{ "udp4://0.0.0.0", "unicast" },
		{ "udp6://[::ffff:192.0.2.1]", "unicast" },
		{ "ether://[02:00:00:00:00]", "needs a MAC" },
		{ "ether://[02:00:00:00:00:011]", "needs a MAC" },
		{ "ether://[02:00:00:00:00:01:02]", "needs a MAC" },
		{ "ether://[02:00:00:00:00:01", "needs a MAC" },
		{ "ether://[ff:ff:ff:ff:ff:ff]", "unicast" },
		{ "dev://", "no interface name" },
		{ "dev://sixteen-letters.", "no interface name" },
	};
	struct face_uri uri;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(face_uri_parse(&uri, rows[i][0], false), -EINVAL);
		if (!strstr(log_last_error(), rows[i][1]))
			fail_msg("%s: %s", rows[i][0], log_last_error());
	}
}

static struct face *add(struct router *router, const char *uri, const char *name, uint32_t slots)
{
	struct face_config config = { 0 };

	assert_int_equal(face_uri_parse(&config.uri, uri, false), 0);
	assert_int_equal(face_config_set(&config, name, NULL), 0);
	return router_face_add(router, &config, slots);
}

static void a_face_is_found_by_name_id_or_uri(void **state)
{
	struct face *port, *first, *second;
	struct router router;

	(void)state;
	assert_int_equal(router_init(&router), 0);
	port = add(&router, "dev://eth0", NULL, NDN_FACES_MAX);
	first = add(&router, "ether://[02:00:00:00:00:01]%eth0", "New York", NDN_FACES_MAX);
	assert_ptr_equal(router_face_find(&router, "eth0"), port);
	assert_ptr_equal(router_face_find(&router, "256"), port);
	assert_ptr_equal(router_face_find(&router, "New York"), first);
	assert_ptr_equal(router_face_find(&router, "ether://[2:0:0:0:0:1]"), first);
	second = add(&router, "ether://[02:00:00:00:00:01]%eth1", NULL, NDN_FACES_MAX);
	assert_null(router_face_find(&router, "ether://[2:0:0:0:0:1]"));
	assert_ptr_equal(router_face_find(&router, "ether://[2:0:0:0:0:1]%eth1"), second);
	assert_null(router_face_find(&router, ""));
	assert_null(router_face_find(&router, "1"));
	router_release(&router);
}

static void the_slot_that_was_free_longest_is_reused(void **state)
{
	struct face *faces[3], *face;
	struct router router;

	(void)state;
	assert_int_equal(router_init(&router), 0);
	for (size_t i = 0; i < ARRAY_SIZE(faces); i++)
		faces[i] = add(&router, "fd://1", NULL, 4);
	assert_null(add(&router, "fd://1", NULL, 4));
	router_face_remove(&router, faces[2]);
	router_face_remove(&router, faces[0]);
	face = add(&router, "fd://1", NULL, 4);
	assert_int_equal(face->slot, 3);
	assert_int_equal(face->id, FACE_ID_FIRST + 3);
	router_release(&router);
}

static void names_that_could_mislead_are_refused(void **state)
{
	static const char *const names[] = { "300", "udp://x", "a\033[2Jb", "\xff" };
	struct face_config config = { 0 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		assert_int_equal(face_config_set(&config, names[i], NULL), -EINVAL);
	assert_int_equal(face_config_set(&config, "Zürich", "7"), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(spellings_have_one_canonical_form),
		cmocka_unit_test(bad_uris_are_explained),
		cmocka_unit_test(a_face_is_found_by_name_id_or_uri),
		cmocka_unit_test(the_slot_that_was_free_longest_is_reused),
		cmocka_unit_test(names_that_could_mislead_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
