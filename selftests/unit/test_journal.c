// SPDX-License-Identifier: GPL-2.0-or-later
/* The journal: what is written is read back, whatever befell the file. */
#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "user/agent/journal.h"
#include "user/agent/state.h"
#include "user/util/text.h"

#undef fail /* cmocka has one of its own. */
#include "selftests/support/testing.h"

#define PREFIX SPAN_LITERAL("\010\003a b")

static char folder[PATH_MAX], path[PATH_MAX];
static struct router router, copy;
static struct journal journal;
static struct face *face;

static void reopen(void)
{
	journal_close(&journal);
	router_release(&router);
	assert_int_equal(router_init(&router), 0);
	assert_int_equal(journal_open(&journal, folder, &router), 0);
	face = router.faces;
}

static int read_back(unsigned int flags)
{
	router_release(&copy);
	return router_init(&copy) ?: journal_read(folder, &copy, flags, NULL);
}

static void route(uint64_t cost)
{
	assert_int_equal(
		rib_add(&router.rib, PREFIX, &(struct rib_hop){ .face = face->slot, .cost = cost }),
		0);
}

static uint64_t cost_read_back(void)
{
	assert_int_equal(read_back(0), 0);
	assert_int_equal(copy.rib.route_count, 1);
	return rib_find(&copy.rib, PREFIX)->routes->hop.cost;
}

static void file_put(const char *mode, const char *text)
{
	FILE *file = fopen(path, mode);

	assert_non_null(file);
	fputs(text, file);
	fclose(file);
}

static off_t file_size(void)
{
	struct stat status;

	return stat(path, &status) ? -1 : status.st_size;
}

/* A journal with one face, and one route of cost 1. */
static int setup(void **state)
{
	struct face_config config = { .uri = { .type = FACE_PORT, .dev = "eth0" },
				      .neighbour = "S\\o Paulo=x" };

	(void)state;
	snprintf(folder, sizeof(folder), "%s/ndnxdp-test.XXXXXX", getenv("TMPDIR") ?: "/tmp");
	assert_non_null(mkdtemp(folder));
	state_path(folder, STATE_JOURNAL, path);
	reopen();
	journal_keep(&journal);
	face = router_face_add(&router, &config, NDN_FACES_MAX);
	journal_face(&journal, face);
	route(1);
	return journal_flush(&journal);
}

static int teardown(void **state)
{
	(void)state;
	journal_close(&journal);
	router_release(&router);
	router_release(&copy);
	unlink(path);
	return rmdir(folder);
}

static void everything_is_read_back(void **state)
{
	struct rib_hop hop = { .face = face->slot,
			       .origin = RIB_ORIGIN_NLSR,
			       .cost = UINT64_MAX,
			       .flags = RIB_CAPTURE,
			       .expiry_ns = monotonic_ns() + 3600000000000 };
	const struct rib_route *read;

	(void)state;
	face->claim = (struct claim){ 7, XDP_MODE_GENERIC, 5, true, true };
	journal_face(&journal, face);
	router_own(&router, 41);
	router_own(&router, 42);
	journal_router(&journal);
	assert_int_equal(rib_add(&router.rib, PREFIX, &hop), 0);
	assert_int_equal(rib_set_strategy(&router.rib, SPAN_LITERAL(""), RIB_STRATEGY_MULTICAST),
			 0);
	assert_int_equal(journal_flush(&journal) ?: read_back(0), 0);
	assert_string_equal(copy.faces->config.neighbour, face->config.neighbour);
	assert_true(copy.faces->claim.ifindex == 7 && copy.faces->claim.mode == XDP_MODE_GENERIC);
	assert_true(copy.faces->claim.offloads == 5 && copy.faces->claim.qdisc &&
		    copy.faces->claim.group);
	assert_memory_equal(copy.programs, router.programs, sizeof(copy.programs));
	assert_int_equal(rib_first(&copy.rib)->strategy, RIB_STRATEGY_MULTICAST);
	read = rib_find_route(&copy.rib, PREFIX, face->slot, RIB_ORIGIN_NLSR);
	assert_true(read->hop.cost == UINT64_MAX && read->hop.flags == RIB_CAPTURE);
	assert_in_range(read->hop.expiry_ns, hop.expiry_ns - 1000000000,
			hop.expiry_ns + 1000000000);
}

static void a_removed_face_takes_its_routes_and_keeps_its_id(void **state)
{
	(void)state;
	journal_face_remove(&journal, face);
	assert_int_equal(journal_flush(&journal) ?: read_back(0), 0);
	assert_null(copy.faces);
	assert_int_equal(copy.rib.entries.count, 0);
	assert_int_equal(copy.last_face_id, FACE_ID_FIRST);
}

static void repeating_a_change_writes_nothing(void **state)
{
	off_t size = file_size();

	(void)state;
	route(1);
	assert_int_equal(journal_flush(&journal), 0);
	assert_int_equal(file_size(), size);
}

static void a_torn_last_line_is_dropped(void **state)
{
	(void)state;
	file_put("a", "route prefix=/a%20b face=256 cost=7");
	assert_int_equal(cost_read_back(), 1);
	reopen();
	route(2);
	assert_int_equal(journal_flush(&journal), 0);
	assert_int_equal(cost_read_back(), 2);
}

static void a_damaged_line_is_named(void **state)
{
	static const char *const lines[] = {
		"rubbish\n",
		"route prefix=/x face=999\n",
		"route prefix=/x face=256 cost=-1\n",
		"face id=300 slot=1 uri=dev://eth1\n",
		"face id=300 slot=2 uri=dev://eth1 name=\\x0\n",
	};
	off_t size = file_size();

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		assert_int_equal(truncate(path, size), 0);
		file_put("a", lines[i]);
		assert_int_equal(read_back(0), -EBADMSG);
		assert_non_null(strstr(log_last_error(), "/journal:5:"));
		assert_int_equal(read_back(JOURNAL_SALVAGE), 0);
		assert_non_null(copy.faces);
	}
}

static void other_versions_and_other_files_are_refused(void **state)
{
	(void)state;
	file_put("w", JOURNAL_MAGIC " version=99\n");
	assert_int_equal(read_back(0), -EPROTO);
	file_put("w", "Dear diary\n");
	assert_int_equal(read_back(0), -EEXIST);
	assert_int_equal(read_back(JOURNAL_SALVAGE), -EEXIST);
}

static void a_growing_journal_is_compacted(void **state)
{
	(void)state;
	for (uint64_t cost = 2; cost <= 5000; cost++) {
		route(cost);
		assert_int_equal(journal_flush(&journal), 0);
		assert_in_range(file_size(), 1, 50000);
	}
	assert_int_equal(cost_read_back(), 5000);
}

static void a_journal_on_trial_is_put_back(void **state)
{
	(void)state;
	reopen();
	route(2);
	assert_int_equal(journal_flush(&journal), 0);
	journal_close(&journal);
	assert_int_equal(cost_read_back(), 1);
	unlink(path);
	reopen();
	journal_close(&journal);
	assert_int_equal(file_size(), -1);
}

static void a_failed_write_is_made_up_for(void **state)
{
	struct rlimit usual, tight;
	int flushed, reserved;

	(void)state;
	getrlimit(RLIMIT_FSIZE, &usual);
	tight = (struct rlimit){ 10, usual.rlim_max };
	signal(SIGXFSZ, SIG_IGN);
	route(2);
	setrlimit(RLIMIT_FSIZE, &tight);
	flushed = journal_flush(&journal);
	reserved = journal_reserve(&journal);
	setrlimit(RLIMIT_FSIZE, &usual);
	assert_true(flushed && reserved);
	assert_int_equal(cost_read_back(), 1);
	assert_int_equal(journal_flush(&journal), 0);
	assert_int_equal(cost_read_back(), 2);
}

/* Users have such files, so the fixture never changes. A new version gets another. */
static void version_1_is_still_read(void **state)
{
	const struct face *port, *udp;
	char *text;
	size_t len;

	(void)state;
	assert_int_equal(text_read_file("selftests/unit/journal-v1.txt", 4096, &text, &len), 0);
	text = realloc(text, len + 1);
	text[len] = '\0';
	file_put("w", text);
	free(text);
	assert_int_equal(read_back(0), 0);
	port = router_face_by_name(&copy, "eth0");
	udp = router_face_by_name(&copy, "New York");
	assert_int_equal(HASH_COUNT(copy.faces), 3);
	assert_int_equal(copy.last_face_id, 259);
	assert_string_equal(copy.socket, "/run/nfd/nfd.sock");
	assert_true(router_owns(&copy, 781));
	assert_string_equal(port->config.neighbour, "core");
	assert_true(port->configured && port->claim.qdisc && port->claim.mode == XDP_MODE_NATIVE);
	assert_string_equal(FACE_URI(&udp->config.uri), "udp4://192.0.2.1:6363");
	assert_int_equal(copy.rib.route_count, 2);
	assert_int_equal(rib_find_route(&copy.rib, PREFIX, udp->slot, RIB_ORIGIN_STATIC)->hop.cost,
			 5);
	assert_non_null(rib_find_route(&copy.rib, SPAN_LITERAL("\010\004file"), port->slot,
				       RIB_ORIGIN_CONFIG));
	assert_true(rib_find(&copy.rib, SPAN_LITERAL("\010\004sync"))->strategy_configured);
}

#define CASE(function) cmocka_unit_test_setup_teardown(function, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(everything_is_read_back),
		CASE(a_removed_face_takes_its_routes_and_keeps_its_id),
		CASE(repeating_a_change_writes_nothing),
		CASE(a_torn_last_line_is_dropped),
		CASE(a_damaged_line_is_named),
		CASE(other_versions_and_other_files_are_refused),
		CASE(a_growing_journal_is_compacted),
		CASE(a_journal_on_trial_is_put_back),
		CASE(a_failed_write_is_made_up_for),
		CASE(version_1_is_still_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
