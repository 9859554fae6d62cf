// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/fuzz/harness.h"

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEEDS_OPTION "--seeds="

int LLVMFuzzerInitialize(int *argc, char ***argv);

static const char *seed_folder;

void fuzz_seed(struct span input)
{
	static unsigned int count;
	char path[PATH_MAX];
	FILE *file;

	if (!seed_folder)
		return;
	snprintf(path, sizeof(path), "%s/seed-%u", seed_folder, count++);
	file = fopen(path, "we");
	if (!file || fwrite(input.data, 1, input.len, file) != input.len || fclose(file))
		err(EXIT_FAILURE, "cannot write %s", path);
}

/* libFuzzer leaves options with two dashes to the target. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	for (int i = 1; i < *argc; i++)
		if (!strncmp((*argv)[i], SEEDS_OPTION, strlen(SEEDS_OPTION)))
			seed_folder = (*argv)[i] + strlen(SEEDS_OPTION);
	setenv("CMOCKA_TEST_ABORT", "1", 1);
	fuzz_prepare();
	return 0;
}
