// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/http/page.h"

#include <string.h>

#include "user/util/util.h"

#define EMBED(name, file)                                                             \
	__asm__(".pushsection .rodata\n" #name "_start: .incbin \"" file "\"\n" #name \
		"_end:\n.popsection");                                                \
	extern const char name##_start[] __attribute__((visibility("hidden")));       \
	extern const char name##_end[] __attribute__((visibility("hidden")))

EMBED(page_html, "user/http/page.html");
EMBED(page_css, "user/http/page.css");
EMBED(page_js, "user/http/page.js");

static const struct page_file files[] = {
	{ "/", "text/html; charset=utf-8", page_html_start, page_html_end },
	{ "/page.css", "text/css; charset=utf-8", page_css_start, page_css_end },
	{ "/page.js", "text/javascript; charset=utf-8", page_js_start, page_js_end },
};

const struct page_file *page_find(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		if (!strcmp(path, files[i].path))
			return &files[i];
	return NULL;
}
