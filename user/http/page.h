/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The status page's files, which are built into the program. */
#ifndef NDNXDP_HTTP_PAGE_H
#define NDNXDP_HTTP_PAGE_H

struct page_file {
	const char *path, *type;
	const char *start, *end;
};

/* NULL if no file has this path. */
const struct page_file *page_find(const char *path);

#endif
