// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/plan/xml.h"

#include <stdio.h>
#include <string.h>

#include "user/plan/common.h"
#include "user/util/markup.h"

#define SPACE " \t\n"
#define CDATA "<![CDATA["

int xml_init(struct xml *xml, struct text *text)
{
	/* Each string gains a NUL, and has at least one byte of the text to itself. */
	*xml = (struct xml){ .text = text, .store = malloc(2 * strlen(text->data) + 2) };
	xml->free = xml->store;
	text->line = 1;
	return xml->store ? 0 : plan_no_memory();
}

void xml_release(struct xml *xml)
{
	free(xml->store);
}

static bool starts(const struct xml *xml, const char *prefix)
{
	return !strncmp(xml->text->next, prefix, strlen(prefix));
}

static void skip_space(struct xml *xml)
{
	text_advance(xml->text, xml->text->next + strspn(xml->text->next, SPACE));
}

static bool take(struct xml *xml, const char *expected)
{
	skip_space(xml);
	if (!starts(xml, expected))
		return false;
	xml->text->next += strlen(expected);
	return true;
}

static int skip_past(struct xml *xml, const char *closer)
{
	char *end = strstr(xml->text->next, closer);

	if (!end)
		return text_fail(xml->text, "%s is missing; is the file cut short?", closer);
	text_advance(xml->text, end + strlen(closer));
	return 0;
}

/* Appends the text up to @end to the string that is being stored. */
static void store_until(struct xml *xml, char *end)
{
	xml->free += markup_decode(xml->free, xml->text->next, end - xml->text->next);
	text_advance(xml->text, end);
}

static char *store_end(struct xml *xml, char *start)
{
	*xml->free++ = '\0';
	return text_trim(start);
}

static int take_cdata(struct xml *xml)
{
	const char *start = xml->text->next + strlen(CDATA);
	int err = skip_past(xml, "]]>");

	if (!err)
		xml->free = mempcpy(xml->free, start, xml->text->next - strlen("]]>") - start);
	return err;
}

static int skip_doctype(struct xml *xml)
{
	bool has_subset = xml->text->next[strcspn(xml->text->next, "[>")] == '[';

	return (has_subset ? skip_past(xml, "]") : 0) ?: skip_past(xml, ">");
}

/* Reads up to the next tag. */
static int take_content(struct xml *xml)
{
	char *start = xml->free;
	int err = 0;

	while (!err) {
		store_until(xml, strchrnul(xml->text->next, '<'));
		if (starts(xml, CDATA))
			err = take_cdata(xml);
		else if (starts(xml, "<!--"))
			err = skip_past(xml, "-->");
		else if (starts(xml, "<?"))
			err = skip_past(xml, "?>");
		else if (starts(xml, "<!"))
			err = skip_doctype(xml);
		else
			break;
	}
	xml->content = store_end(xml, start);
	if (!*xml->content)
		xml->free = start;
	return err;
}

static const char *take_name(struct xml *xml)
{
	char *start = xml->free, *name, *colon;

	store_until(xml, xml->text->next + strcspn(xml->text->next, SPACE "<>/='\""));
	name = store_end(xml, start);
	colon = strrchr(name, ':');
	return colon ? colon + 1 : name;
}

static int refuse_tag(const struct xml *xml)
{
	if (!*xml->text->next)
		return text_fail(xml->text, "> is missing; is the file cut short?");
	return text_fail(xml->text, "malformed tag <%.60s>; expected <NAME KEY=\"VALUE\" ...>",
			 xml->name);
}

static int take_attribute(struct xml *xml)
{
	const char *name = take_name(xml);
	char *start = xml->free, *end = NULL;

	if (*name && take(xml, "=") && (take(xml, "\"") || take(xml, "'")))
		end = strchr(xml->text->next, xml->text->next[-1]);
	if (!end || xml->attribute_count == XML_ATTRIBUTES_MAX)
		return refuse_tag(xml);
	store_until(xml, end);
	xml->text->next++;
	xml->attributes[xml->attribute_count][0] = name;
	xml->attributes[xml->attribute_count++][1] = store_end(xml, start);
	return 0;
}

static int take_opening(struct xml *xml)
{
	int err = 0;

	xml->name = take_name(xml);
	xml->attribute_count = 0;
	if (!*xml->name)
		return refuse_tag(xml);
	if (xml->depth == XML_DEPTH_MAX)
		return text_fail(xml->text,
				 "elements nested more than %d deep; are some left open?",
				 XML_DEPTH_MAX);
	xml->open[xml->depth++] = xml->name;
	while (!err && !take(xml, ">")) {
		xml->self_closed = take(xml, "/>");
		if (xml->self_closed)
			break;
		err = take_attribute(xml);
	}
	return err ?: XML_OPEN;
}

static int take_closing(struct xml *xml)
{
	xml->name = take_name(xml);
	if (!take(xml, ">"))
		return refuse_tag(xml);
	if (!xml->depth)
		return text_fail(xml->text, "</%.60s> closes nothing; remove it", xml->name);
	if (strcmp(xml->name, xml->open[--xml->depth]) != 0)
		return text_fail(xml->text, "found </%.60s> where </%.60s> is due", xml->name,
				 xml->open[xml->depth]);
	return XML_CLOSE;
}

int xml_next(struct xml *xml)
{
	int err;

	if (xml->self_closed) {
		xml->self_closed = false;
		xml->depth--;
		return XML_CLOSE;
	}
	err = take_content(xml);
	if (err)
		return err;
	xml->name = xml->depth ? xml->open[xml->depth - 1] : "";
	if (*xml->content)
		return XML_TEXT;
	if (take(xml, "</"))
		return take_closing(xml);
	if (take(xml, "<"))
		return take_opening(xml);
	if (xml->depth)
		return text_fail(xml->text, "</%.60s> is missing; is the file cut short?",
				 xml->name);
	return XML_END;
}

const char *xml_attribute(const struct xml *xml, const char *name)
{
	for (unsigned int i = 0; i < xml->attribute_count; i++)
		if (!strcmp(xml->attributes[i][0], name))
			return xml->attributes[i][1];
	return NULL;
}

const char *xml_declared_encoding(const char *bytes, size_t len, char *name, size_t size)
{
	char head[128];
	const char *at;

	if (len < 5 || memcmp(bytes, "<?xml", 5) != 0)
		return NULL;
	snprintf(head, sizeof(head), "%.*s", (int)(len < sizeof(head) ? len : sizeof(head)), bytes);
	*strchrnul(head, '>') = '\0';
	at = strstr(head, "encoding");
	if (!at)
		return NULL;
	at += strlen("encoding");
	at += strspn(at, SPACE "='\"");
	snprintf(name, size, "%.*s", (int)strcspn(at, SPACE "'\"?/"), at);
	/* The declaration was readable as bytes, so a claim of UTF-16 is left over from before. */
	return *name && strncasecmp(name, "utf", 3) != 0 ? name : NULL;
}
