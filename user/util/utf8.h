/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Characters in UTF-8 strings, whatever the user's locale. */
#ifndef NDNXDP_UTIL_UTF8_H
#define NDNXDP_UTIL_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_INVALID UINT32_MAX
#define UTF8_CHAR_MAX 4 /* Bytes. */

/* Takes one character from a NUL-terminated string. A bad sequence yields UTF8_INVALID. */
uint32_t utf8_next(const char **string);

/* Encodes one character, with no NUL, and returns its length. */
size_t utf8_put(char *out, uint32_t c);

/* False for what could steer a terminal or break a document: controls and non-characters. */
bool utf8_is_printable(uint32_t c);

/* Replaces, in place, what is not printable or not UTF-8 by question marks. */
void utf8_sanitise(char *string);

/* Returns the one character for a Latin letter and the combining accent after it, or 0. */
uint32_t utf8_compose(char letter, uint32_t accent);

/* Writes a string in lower case, cut short if it does not fit. It can grow by half. */
void utf8_fold(const char *string, char *out, size_t size);

/* Columns on a terminal. */
unsigned int utf8_width(const char *string);

#endif
