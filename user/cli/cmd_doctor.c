// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdio.h>

#include "user/cli/cli.h"
#include "user/doctor/doctor.h"
#include "user/util/log.h"

static const char *field(const json_t *finding, const char *key)
{
	return json_string_value(json_object_get(finding, key));
}

static void findings_print(const struct doctor *doctor)
{
	const char *subject = "";
	json_t *finding;
	size_t i;

	json_array_foreach(doctor->findings, i, finding) {
		if (strcmp(field(finding, "subject"), subject) != 0)
			puts(subject = field(finding, "subject"));
		printf("  %-8s %-12s %s\n", field(finding, "severity"), field(finding, "check"),
		       field(finding, "text"));
		if (field(finding, "cure"))
			printf("%24s$ %s\n", "", field(finding, "cure"));
	}
	printf("\nProblems: %u. Advice: %u.\n", doctor->counts[SEVERITY_PROBLEM],
	       doctor->counts[SEVERITY_ADVICE]);
}

static int doctor_command_run(const struct cli_args *args)
{
	struct doctor doctor = { .state = args->state };
	int err;

	/* What the checks run into becomes a finding. */
	log_silence(true);
	err = doctor_run(&doctor, args->argv, args->argc);
	log_silence(false);
	if (err)
		log_info("%s", log_last_error());
	else if (args->json)
		err = cli_print_json(json_incref(doctor.findings));
	else
		findings_print(&doctor);
	json_decref(doctor.findings);
	return err ?: doctor.counts[SEVERITY_PROBLEM] ? -EIO : 0;
}

static const struct cli_command doctor = {
	.name = "doctor",
	.usage = "[IFACE]...",
	.summary = "Check the machine and its interfaces, and print cures",
	.details =
		"Without an IFACE it checks the router's ports, or else every Ethernet interface.\n"
		"It changes nothing. It exits with 1 if it finds a problem; advice concerns speed.",
	.group = CLI_ROUTER,
	.max_args = CLI_ANY,
	.json = true,
	.run = doctor_command_run,
};
CLI_COMMAND(doctor);
