// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "user/util/utf8.h"

static _Thread_local char last_error[LOG_LINE_MAX];
static _Thread_local const char *error_place;
static _Thread_local bool silenced;

static void log_line(char *line, const char *place, const char *format, va_list args)
{
	int saved_errno = errno;
	int len = place ? snprintf(line, LOG_LINE_MAX, "%.*s: ", LOG_LINE_MAX / 2, place) : 0;

	vsnprintf(line + len, LOG_LINE_MAX - len, format, args);
	utf8_sanitise(line);
	if (!silenced)
		fprintf(stderr, "ndnxdp: %s\n", line);
	errno = saved_errno;
}

void log_info(const char *format, ...)
{
	char line[LOG_LINE_MAX];
	va_list args;

	va_start(args, format);
	log_line(line, NULL, format, args);
	va_end(args);
}

void log_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(last_error, error_place, format, args);
	va_end(args);
}

const char *log_last_error(void)
{
	return last_error;
}

void log_silence(bool silent)
{
	silenced = silent;
}

void log_place(const char *place)
{
	error_place = place;
}
