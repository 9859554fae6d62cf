// SPDX-License-Identifier: GPL-2.0-or-later
#include "selftests/support/packet_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "include/settings.h"
#include "selftests/support/testing.h"
#include "user/util/util.h"

static void hex_put(struct tlv_writer *w, const char *text)
{
	for (; *text; text += 2) {
		uint8_t byte;

		text += strspn(text, " ");
		byte = strtoul((char[]){ text[0], text[1], 0 }, NULL, 16);
		assert_true(text[0] && text[1]);
		tlv_put_raw(w, (struct span){ &byte, 1 });
	}
}

/* Writes to a plain buffer, since tests need names that are too long. */
static void name_put(struct tlv_writer *w, char *uri)
{
	char *part;

	while ((part = strsep(&uri, "/"))) {
		char *repeat = strpbrk(part, "*^"), text[NDN_NAME_MAX * 2];
		size_t times = repeat ? strtoul(repeat + 1, NULL, 10) : 1;
		struct name_buf component;

		if (repeat && *repeat == '^') {
			memset(text, *part, times);
			tlv_put(w, TLV_GENERIC_COMPONENT, (struct span){ (uint8_t *)text, times });
			continue;
		}
		snprintf(text, sizeof(text), "/%.*s", (int)strcspn(part, "*"), part);
		assert_int_equal(name_from_uri(&component, text), 0);
		while (times--)
			tlv_put_raw(w, name_span(&component));
	}
}

static void leader_add(struct link_headers *link, uint64_t score)
{
	static uint64_t leaders[NDN_TOP_K_MAX];

	leaders[link->leaders.len / 8] = htobe64(score);
	link->leaders = (struct span){ (uint8_t *)leaders, link->leaders.len + 8 };
}

static bool link_word(struct link_headers *link, const char *key, const char *value,
		      struct tlv_writer *token)
{
	uint64_t number = strtoull(value, NULL, 10);

	if (!strcmp(key, "token")) {
		hex_put(token, value);
		link->pit_token = tlv_written(token);
	} else if (!strcmp(key, "mark")) {
		link->has_centrality = true;
		link->centrality = number;
	} else if (!strcmp(key, "module")) {
		link->has_module = true;
		link->module = number;
	} else if (!strcmp(key, "flood")) {
		link->rescue = NDN_LEG_FLOOD << 8 | number;
	} else if (!strcmp(key, "trail")) {
		link->rescue = NDN_LEG_TRAIL << 8;
	} else if (!strcmp(key, "target")) {
		link->target = number;
	} else if (!strcmp(key, "leader")) {
		leader_add(link, number);
	} else if (!strcmp(key, "via")) {
		link->next_hop_face = number;
	} else if (!strcmp(key, "from")) {
		link->incoming_face = number;
	} else if (!strcmp(key, "congested")) {
		link->congestion_mark = number;
	} else if (!strcmp(key, "reason")) {
		link->nack_reason = number;
	} else if (!strcmp(key, "nocache")) {
		link->no_cache = true;
	} else {
		return false;
	}
	return true;
}

static struct span filler(uint64_t len)
{
	static uint8_t bytes[2 * NDN_PACKET_MAX];

	for (size_t i = 0; i < len; i++)
		bytes[i] = i * 7 + i / 256 + len;
	return (struct span){ bytes, len };
}

static void interest_word(struct interest *interest, const char *key, uint64_t number)
{
	if (!strcmp(key, "prefix")) {
		interest->can_be_prefix = true;
	} else if (!strcmp(key, "fresh")) {
		interest->must_be_fresh = true;
	} else if (!strcmp(key, "nonce")) {
		interest->has_nonce = true;
		interest->nonce = number;
	} else if (!strcmp(key, "life")) {
		interest->has_lifetime = true;
		interest->lifetime_ms = number;
	} else if (!strcmp(key, "hops")) {
		interest->has_hop_limit = true;
		interest->hop_limit = number;
	} else {
		assert_string_equal(key, "size");
		interest->parameters = filler(number);
	}
}

static void data_word(struct data *data, const char *key, uint64_t number)
{
	if (!strcmp(key, "fresh")) {
		data->freshness_ms = number;
	} else {
		assert_string_equal(key, "size");
		data->content = filler(number);
	}
}

static struct span hint_add(struct tlv_writer *hint, char *uri)
{
	uint8_t bytes[NDN_NAME_MAX];
	struct tlv_writer name = TLV_WRITER(bytes);

	name_put(&name, uri);
	tlv_put(hint, TLV_NAME, tlv_written(&name));
	return tlv_written(hint);
}

void packet_from_text(struct tlv_writer *w, const char *text)
{
	uint8_t name_bytes[3 * NDN_NAME_MAX], token_bytes[2 * NDN_TOKEN_MAX], hint_bytes[256];
	struct tlv_writer name = TLV_WRITER(name_bytes), token = TLV_WRITER(token_bytes);
	struct tlv_writer hint = TLV_WRITER(hint_bytes);
	char copy[1024], *rest = copy, *kind, *word;
	struct message message = { 0 };

	if (!strncmp(text, "hex ", 4)) {
		hex_put(w, text + 4);
		return;
	}
	snprintf(copy, sizeof(copy), "%s", text);
	kind = strsep(&rest, " ");
	message.link.nack = !strcmp(kind, "nack");
	message.kind = !strcmp(kind, "data") ? MESSAGE_DATA
		       : message.link.nack   ? MESSAGE_NACK
					     : MESSAGE_INTEREST;
	name_put(&name, strsep(&rest, " "));
	*(message.kind == MESSAGE_DATA ? &message.data.name : &message.interest.name) =
		tlv_written(&name);
	while ((word = strsep(&rest, " "))) {
		const char *key = strsep(&word, "="), *value = word ?: "";

		if (link_word(&message.link, key, value, &token))
			continue;
		if (!strcmp(key, "hint"))
			message.interest.hint = hint_add(&hint, word);
		else if (message.kind == MESSAGE_DATA)
			data_word(&message.data, key, strtoull(value, NULL, 10));
		else
			interest_word(&message.interest, key, strtoull(value, NULL, 10));
	}
	message_encode(w, &message);
	assert_false(w->overflow);
}
