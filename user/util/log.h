/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Diagnostics. An error is reported once, where its context is known, as one line. */
#ifndef NDNXDP_UTIL_LOG_H
#define NDNXDP_UTIL_LOG_H

#include <stdbool.h>

#include "user/util/util.h"

#define LOG_LINE_MAX 1024

/* Prints "ndnxdp: MESSAGE" on stderr, with control characters made harmless. */
void log_info(const char *format, ...) PRINTF_LIKE(1);
void log_error(const char *format, ...) PRINTF_LIKE(1);

/* Reports an error and yields err, a negative errno: return fail(-EINVAL, "cause; cure"). */
#define fail(err, ...) (log_error(__VA_ARGS__), (err))

/* This thread's latest error, for a reply to a client or for a test. */
const char *log_last_error(void);

/* While silent, this thread prints nothing, and still keeps its latest error. */
void log_silence(bool silent);

/* Until this is called with NULL, this thread's errors begin with "PLACE: ". It is borrowed. */
void log_place(const char *place);

#endif
