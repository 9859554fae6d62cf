/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * As much of XML as GraphML uses, as a stream of events with their lines, which igraph's reader
 * does not give. A document type is passed over, so no entity is ever expanded or fetched.
 */
#ifndef NDNXDP_PLAN_XML_H
#define NDNXDP_PLAN_XML_H

#include "user/util/text.h"

#define XML_DEPTH_MAX 64
#define XML_ATTRIBUTES_MAX 64

enum xml_event {
	XML_END,
	XML_OPEN,
	XML_TEXT, /* Never blank. */
	XML_CLOSE
};

/* Strings stay valid until xml_release(). Names come without their namespace prefix. */
struct xml {
	struct text *text;
	const char *name;    /* The element that opens, closes or holds the text. */
	const char *content; /* Of XML_TEXT, trimmed. */
	unsigned int depth;
	const char *open[XML_DEPTH_MAX];
	unsigned int attribute_count;
	const char *attributes[XML_ATTRIBUTES_MAX][2];
	bool self_closed;
	char *store, *free;
};

int xml_init(struct xml *xml, struct text *text);
void xml_release(struct xml *xml);

/* Returns an enum xml_event, or a negative errno that it has reported. */
int xml_next(struct xml *xml);

/* After XML_OPEN: an attribute's value, or NULL. */
const char *xml_attribute(const struct xml *xml, const char *name);

/* Copies the encoding that a document's bytes declare. Returns @name, or NULL if there is none. */
const char *xml_declared_encoding(const char *bytes, size_t len, char *name, size_t size);

#endif
