/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The line format of the journal and the control socket: "VERB KEY=VALUE...". Spaces, backslashes
 * and control characters in a value are written as \xHH.
 */
#ifndef NDNXDP_AGENT_RECORD_H
#define NDNXDP_AGENT_RECORD_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define RECORD_FIELDS_MAX 32
#define RECORD_LINE_MAX 16384

struct record {
	const char *verb;
	unsigned int count;
	struct {
		const char *key, *value;
	} fields[RECORD_FIELDS_MAX];
	const char *bad_key; /* Set when a field that was asked for has a bad value. */
};

/* Cuts up a line without its newline, in place. Returns 0 or -EBADMSG, and reports nothing. */
int record_parse(char *line, struct record *record);

/* An absent field reads as "" or 0. */
const char *record_text(const struct record *record, const char *key);
uint64_t record_number(struct record *record, const char *key, uint64_t max);

/* A line is its verb, any of these, and a newline. NULL, "" and 0 are left out. */
void record_put_text(FILE *file, const char *key, const char *value);
void record_put_number(FILE *file, const char *key, uint64_t value);

#endif
