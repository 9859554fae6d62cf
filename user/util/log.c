// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/log.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

static _Thread_local char last_error[LOG_LINE_MAX];

static void log_line(char *line, const char *format, va_list args)
{
	int saved_errno = errno;

	vsnprintf(line, LOG_LINE_MAX, format, args);
	for (char *c = line; *c; c++)
		if (iscntrl((unsigned char)*c))
			*c = '?';
	fprintf(stderr, "ndnxdp: %s\n", line);
	errno = saved_errno;
}

void log_info(const char *format, ...)
{
	char line[LOG_LINE_MAX];
	va_list args;

	va_start(args, format);
	log_line(line, format, args);
	va_end(args);
}

void log_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(last_error, format, args);
	va_end(args);
}

const char *log_last_error(void)
{
	return last_error;
}
