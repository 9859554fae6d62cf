// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REDRAW_NS 100000000
#define CLEAR_TO_END "\033[K"

static const char bar[] = "##############################";

void progress_start(struct progress *progress)
{
	*progress = (struct progress){
		.enabled = isatty(STDERR_FILENO) && strcmp(getenv("TERM") ?: "", "dumb") != 0,
	};
}

static int terminal_width(void)
{
	struct winsize size;

	return !ioctl(STDERR_FILENO, TIOCGWINSZ, &size) && size.ws_col ? size.ws_col : 80;
}

void progress_show(struct progress *progress, uint64_t done, uint64_t total, const char *format,
		   ...)
{
	const int width = sizeof(bar) - 1;
	char line[160];
	va_list args;
	int len = 0;

	if (!progress->enabled || monotonic_ns() < progress->next_ns)
		return;
	progress->next_ns = monotonic_ns() + REDRAW_NS;
	progress->drawn = true;
	if (total) {
		double share = done < total ? (double)done / total : 1;

		len = snprintf(line, sizeof(line), "[%-*.*s] %3d%%  ", width, (int)(share * width),
			       bar, (int)(share * 100));
	}
	va_start(args, format);
	vsnprintf(line + len, sizeof(line) - len, format, args);
	va_end(args);
	/* The cursor rests at the start of the line, so that a message covers the bar. */
	fprintf(stderr, "%.*s" CLEAR_TO_END "\r", terminal_width() - 1, line);
}

void progress_clear(struct progress *progress)
{
	if (progress->drawn)
		fputs(CLEAR_TO_END, stderr);
	progress->drawn = false;
}
