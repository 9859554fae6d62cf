/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Examines a machine and its interfaces for a router. It changes nothing. */
#ifndef NDNXDP_DOCTOR_DOCTOR_H
#define NDNXDP_DOCTOR_DOCTOR_H

#include <jansson.h>

#include "user/agent/router.h"
#include "user/util/util.h"

enum severity {
	SEVERITY_OK,
	SEVERITY_ADVICE, /* The router works, but not at its best. */
	SEVERITY_PROBLEM,
	SEVERITY_COUNT
};

struct doctor {
	const char *state;
	json_t *findings; /* Objects with subject, check, severity, text and cure. */
	unsigned int counts[SEVERITY_COUNT];

	const char *subject; /* Of the findings that follow. */
	bool privileged;
	bool has_router; /* In this network namespace. */
	struct router router;
	struct netlink netlink;
};

/*
 * With no interfaces named, examines the router's ports, or failing those all that are Ethernet.
 * Returns 0 or an error that it has reported. The caller releases the findings either way.
 */
int doctor_run(struct doctor *doctor, char *const *interfaces, int count);

/* For the checks themselves. */
void finding_add(struct doctor *doctor, enum severity severity, const char *check,
		 const char *format, ...) PRINTF_LIKE(4);

/* Gives the latest finding its cure, a shell command. */
void finding_cure(struct doctor *doctor, const char *format, ...) PRINTF_LIKE(2);

/* A word as the shell needs it, in a buffer that lasts to the end of the enclosing block. */
#define QUOTED(word) shell_quote(word, (char[PATH_MAX]){ 0 })
const char *shell_quote(const char *word, char quoted[PATH_MAX]);

void check_system(struct doctor *doctor);
void check_router(struct doctor *doctor);
void check_interface(struct doctor *doctor, const struct link_info *link);
void check_peer(struct doctor *doctor, const struct link_info *veth);

#endif
