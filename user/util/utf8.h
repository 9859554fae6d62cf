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

/* Writes a string in lower case, cut short if it does not fit. It can grow by half. */
void utf8_fold(const char *string, char *out, size_t size);

/* Columns on a terminal. */
unsigned int utf8_width(const char *string);

#endif
