// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include "user/bench/cases.h"
#include "user/cli/cli.h"
#include "user/util/log.h"
#include "user/util/text.h"

#define ANY_CPU UINT64_MAX

static struct bench bench = { .options.seconds = 0.3 };
static uint64_t cpu = ANY_CPU;
static struct cli_list run_options;
static bool list, strict;

static int cases_list(bool json)
{
	size_t rows = 0;

	for (const struct bench_case *c = bench_cases; c->name; c++) {
		if (json)
			cli_print_row(json_pack("{ss ss sb}", "name", c->name, "summary",
						c->summary, "default", !c->slow),
				      &rows);
		else
			printf("%-20s %s%s\n", c->name, c->summary, c->slow ? " (on request)" : "");
	}
	if (json)
		cli_end_rows(rows);
	return 0;
}

static int words_check(const struct cli_args *args)
{
	for (int i = 0; i < args->argc; i++) {
		const struct bench_case *c = bench_cases;

		while (c->name && !bench_case_matches(c, args->argv[i]))
			c++;
		if (!c->name)
			return fail(CLI_MISUSE,
				    "there is no case \"%s\"; \"ndnxdp bench --list\" shows them",
				    args->argv[i]);
	}
	return 0;
}

/* The last CPUs, since the first tends to get the machine's interrupts. */
static int cpus_choose(int *cpus)
{
	cpu_set_t allowed;

	CPU_ZERO(&allowed);
	sched_getaffinity(0, sizeof(allowed), &allowed);
	if (cpu != ANY_CPU && !CPU_ISSET(cpu, &allowed))
		return fail(CLI_MISUSE,
			    "CPU %d is not one that this process may use; choose another",
			    (int)cpu);
	cpus[0] = cpu == ANY_CPU ? -1 : (int)cpu;
	cpus[1] = -1;
	for (int i = CPU_SETSIZE; i-- && cpus[1] < 0;)
		if (CPU_ISSET(i, &allowed) && i != cpus[0])
			cpus[cpus[0] >= 0] = i;
	return 0;
}

static const char *processor_name(char *line, int size)
{
	FILE *file = fopen("/proc/cpuinfo", "re");
	char *colon = NULL;

	while (file && !colon && fgets(line, size, file))
		colon = strncmp(line, "model name", strlen("model name")) ? NULL
									  : strchr(line, ':');
	if (file)
		fclose(file);
	return colon ? text_trim(colon + 1) : "unknown processor";
}

static int bench_command_run(const struct cli_args *args)
{
	char line[256];
	const char *processor = processor_name(line, sizeof(line));
	struct utsname system;
	int err = words_check(args) ?: cpus_choose(bench.options.cpus);

	if (err || list)
		return err ?: cases_list(args->json);
	err = kernel_check();
	if (err)
		return err;
	uname(&system);
	if (!args->json)
		printf("Linux %s, CPU %d of %s. These are veth figures, not a NIC's.\n\n",
		       system.release, bench.options.cpus[0], processor);
	bench.options.run_options = run_options.items;
	bench.options.run_option_count = run_options.count;
	bench.results = (struct results){ .rows = json_array(), .quiet = args->json };
	err = bench_run(&bench, args->argv, args->argc);
	if (args->json)
		cli_print_json(json_pack("{ss ss si sO}", "kernel", system.release, "processor",
					 processor, "cpu", bench.options.cpus[0], "results",
					 bench.results.rows));
	json_decref(bench.results.rows);
	if (bench.results.disturbed)
		log_info(
			"other work held up %u of the rates; measure on an idle machine before you quote them",
			bench.results.disturbed);
	if (!err && strict && bench.results.missed)
		return fail(-ERANGE, "targets missed: %u", bench.results.missed);
	return err;
}

static const struct cli_option options[] = {
	{ "list", NULL, "show the cases", .flag = &list },
	{ "cpu", "N", "the CPU that does the work (default: the last)", .number = &cpu,
	  .max = CPU_SETSIZE - 1 },
	{ "seconds", "S", "time for each side of a comparison (default 0.3)",
	  .real = &bench.options.seconds, .min = 0.01, .max = 40 },
	{ "packets", "N", "packets in the stress and the soak", .number = &bench.options.packets,
	  .min = 1000, .max = 1e12 },
	{ "forwarder", "COMMAND", "a shell command that runs another forwarder, to compare with",
	  .text = &bench.options.forwarder },
	{ "run-option", "OPTION", "one more word for every \"ndnxdp run\"; may be repeated",
	  .list = &run_options },
	{ "strict", NULL, "fail if a target is missed", .flag = &strict },
	{ 0 },
};

static const struct cli_command bench_command = {
	.name = "bench",
	.usage = "[CASE]...",
	.summary = "Measure the router on this machine",
	.details =
		"Runs real routers on veth pairs in namespaces of its own. With no CASE it runs the\n"
		"quick ones, in about a minute; \"all\" runs every case, and \"udp\" all of udp/*.",
	.group = CLI_TESTING,
	.max_args = CLI_ANY,
	.json = true,
	.options = options,
	.run = bench_command_run,
};
CLI_COMMAND(bench_command);
