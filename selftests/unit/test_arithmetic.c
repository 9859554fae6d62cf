// SPDX-License-Identifier: GPL-2.0-or-later
/* The data path's shortcuts, each against the plain way of getting the same result. */
#include <stdlib.h>
#include <unistd.h>

#include "bpf/checksum.h"
#include "bpf/clock.h"
#include "maps/set.h"
#include "selftests/support/testing.h"

static void a_sum_folds_as_by_carrying(void **state)
{
	static const uint64_t quarters[] = {
		0, 1, 2, 0x7fff, 0x8000, 0x8001, 0xfffd, 0xfffe, 0xffff
	};
	const size_t n = ARRAY_SIZE(quarters);

	for (size_t i = 0; i < n * n * n; i++) {
		uint64_t sum =
			quarters[i % n] | quarters[i / n % n] << 16 | quarters[i / n / n] << 32;

		assert_int_equal(checksum_fold(sum), sum ? (sum - 1) % 0xffff + 1 : 0);
	}
}

static void a_set_finds_exactly_the_ways_with_a_tag(void **state)
{
	const __u16 tags[] = { set_tag(0), set_tag(1), set_tag(2), set_tag(-1ULL), 0 };

	srandom(1);
	for (int round = 0; round < 10000; round++) {
		__u16 wanted = tags[random() % 4];
		uint32_t expected = 0, found = 0;
		struct ndn_set set;
		bool full = true;

		for (int way = 0; way < NDN_SET_WAYS; way++) {
			set.tags[way] = tags[random() % (2 + round % 4)];
			expected |= (set.tags[way] == wanted) << way;
			full &= set.tags[way] != 0;
		}
		set_for_each_match(way, &set, wanted)
			found |= 1U << way;
		assert_int_equal(found, expected);
		assert_int_equal(set_has(&set, wanted), expected != 0);
		assert_int_equal(set_is_full(&set), full);
	}
}

/* On the host a tick is a millisecond. */
static void a_shared_reading_is_never_ahead_nor_a_tick_behind(void **state)
{
	struct clock clock = { 0 };

	for (int i = 0; i < 100000; i++) {
		uint64_t before_ns, now_ns;

		if (i % 10007 == 0)
			usleep(2000);
		before_ns = monotonic_ns();
		now_ns = clock_recent_ns(&clock);
		assert_in_range(now_ns, before_ns - NS_PER_MS, monotonic_ns());
		assert_in_range(clock.used, 1, CLOCK_SHARERS_MAX);
	}
}

static void slow_packets_each_read_the_clock(void **state)
{
	struct clock clock = { 0 };

	for (int i = 0; i < 100; i++) {
		uint64_t before_ns;

		usleep(10);
		before_ns = monotonic_ns();
		assert_in_range(clock_recent_ns(&clock), before_ns, UINT64_MAX);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_sum_folds_as_by_carrying),
		cmocka_unit_test(a_set_finds_exactly_the_ways_with_a_tag),
		cmocka_unit_test(a_shared_reading_is_never_ahead_nor_a_tick_behind),
		cmocka_unit_test(slow_packets_each_read_the_clock),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
