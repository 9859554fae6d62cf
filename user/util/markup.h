/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text inside HTML, XML and SVG. */
#ifndef NDNXDP_UTIL_MARKUP_H
#define NDNXDP_UTIL_MARKUP_H

#include <stdio.h>

/* Writes a string so that it stays text, in an element or in a quoted attribute. */
void markup_write(FILE *out, const char *string);

/*
 * Copies @len bytes, replacing XML's five entities and numbered characters; any other ampersand
 * stays. Returns the length of the copy, which is at most @len and has no NUL.
 */
size_t markup_decode(char *out, const char *in, size_t len);

#endif
