/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text files as people save them, decoded in one place and then read line by line. */
#ifndef NDNXDP_UTIL_TEXT_H
#define NDNXDP_UTIL_TEXT_H

#include <errno.h>
#include <stdbool.h>

#include "user/util/log.h"

struct text {
	const char *source; /* For messages. Not owned. */
	char *data;	    /* UTF-8 with no NUL inside; lines end in '\n' alone. */
	char *next;	    /* What has not been read yet. */
	unsigned int line;  /* The line being read, from 1; 0 means the file as a whole. */
};

/* Reads a whole file or pipe into *bytes, which the caller frees. Refuses more than max bytes. */
int text_read_file(const char *path, size_t max, char **bytes, size_t *len);

/*
 * Takes UTF-8, UTF-16 and UTF-32, with any line ends. Other bytes are read in @encoding, an iconv
 * name, or refused if that is NULL: a code page cannot be guessed. No-break spaces, full-width
 * ASCII and Latin letters with combining accents take their usual form.
 */
int text_decode(struct text *text, const char *source, const void *bytes, size_t len,
		const char *encoding);

/* text_read_file(), then text_decode(). */
int text_load(struct text *text, const char *path, size_t max, const char *encoding);
void text_release(struct text *text);

/* Cuts out the next line, in place and trimmed, or returns NULL at the end. */
char *text_next_line(struct text *text);

/* For readers that do not go by lines: moves on to @to, and counts the lines on the way. */
void text_advance(struct text *text, char *to);

/* Like fail(-EINVAL, ...), with "SOURCE:LINE: " in front. */
#define text_fail(text, ...) (text_error(text, __VA_ARGS__), -EINVAL)
void text_error(const struct text *text, const char *format, ...) PRINTF_LIKE(2);

/* Cuts the white space off both ends, in place. */
char *text_trim(char *string);

/* Says whether a word is one of "a|b|c", ignoring ASCII case. */
bool text_is_one_of(const char *word, const char *choices);

/*
 * Reads a finite decimal number with a decimal point or comma, and sets *rest to what follows it
 * and its spaces. Returns -EINVAL for no number, and -EDOM for one like "1,234", whose comma may
 * group thousands. Reports nothing.
 */
int text_number(const char *string, double *value, const char **rest);

#endif
