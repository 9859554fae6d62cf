// SPDX-License-Identifier: GPL-2.0-or-later
/* The verifier's verdict on each program, and what it cost. */
#include <bpf/bpf.h>
#include <stdio.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "selftests/support/testing.h"
#include "user/datapath/kernel.h"

#define VERIFIER_LIMIT 1000000

static void program_report(int fd, const char *name)
{
	struct bpf_prog_info info = { 0 };
	__u32 len = sizeof(info);
	struct utsname system;

	uname(&system);
	assert_int_equal(bpf_obj_get_info_by_fd(fd, &info, &len), 0);
	assert_string_equal(info.name, name);
	printf("# note: Linux %s verified %u instructions for the %u of %s\n", system.release,
	       info.verified_insns, info.xlated_prog_len / 8, name);
	/* Other kernels and compilers need some margin. */
	assert_in_range(info.verified_insns, 1, VERIFIER_LIMIT * 2 / 3);
}

static void every_program_loads(void **state)
{
	struct kernel kernel;
	int steered;

	if (geteuid()) {
		print_message("needs root\n");
		skip();
	}
	assert_int_equal(kernel_check(), 0);
	assert_int_equal(kernel_load(&kernel, &(struct table_sizes){ .cache = 100 }, 0), 0);
	program_report(kernel.xdp_fd, KERNEL_XDP_NAME);
	program_report(kernel.tc_fd, KERNEL_TC_NAME);
	steered = kernel_load_steered(&kernel);
	program_report(steered, "ndnxdp_steered");
	close(steered);
	kernel_close(&kernel);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(every_program_loads) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
