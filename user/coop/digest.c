// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/coop/digest.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "include/bytes.h"
#include "user/ndn/name.h"

#define TYPE_LABELS 192
#define TYPE_ENTRIES 193 /* It is empty, and the entries are all that follows. */

#define ENTRY_HEAD 3 /* Flags, bytes shared with the last name, and bytes that follow. */
#define COUNT_LEAST 0.125F
#define COUNT_STEPS 8 /* For each doubling. */

const char *const digest_kind_names[DIGEST_KIND_COUNT] = { "news", "holdings", "changes",
							   "demand" };

size_t digest_room(size_t entries, size_t name_bytes)
{
	return 16 * DIGEST_FIELD_COUNT + 4 * DIGEST_LABELS_MAX + entries * (ENTRY_HEAD + 1) +
	       name_bytes;
}

void digest_put_head(struct tlv_writer *w, const struct digest *digest)
{
	for (int field = 0; field < DIGEST_FIELD_COUNT; field++)
		if (digest->fields[field])
			tlv_put_nni(w, DIGEST_TYPE_FIRST + field, digest->fields[field]);
	if (digest->labels.len)
		tlv_put(w, TYPE_LABELS, digest->labels);
	tlv_put_empty(w, TYPE_ENTRIES);
}

void digest_put_entry(struct tlv_writer *w, enum digest_kind kind, struct digest_entry *last,
		      struct span name, uint8_t flags, float count)
{
	uint8_t bytes[ENTRY_HEAD + NDN_REPORT_NAME + 1], shared = 0;
	size_t len;

	while (shared < name.len && shared < last->name_len &&
	       name.data[shared] == last->name[shared])
		shared++;
	bytes[0] = flags;
	bytes[1] = shared;
	bytes[2] = name.len - shared;
	memcpy(bytes + ENTRY_HEAD, name.data + shared, bytes[2]);
	len = ENTRY_HEAD + bytes[2];
	if (kind == DIGEST_DEMAND)
		bytes[len++] = lrintf(
			fminf(COUNT_STEPS * log2f(fmaxf(count / COUNT_LEAST, 1)), UINT8_MAX));
	tlv_put_raw(w, (struct span){ bytes, len });
	memcpy(last->name, name.data, name.len);
	last->name_len = name.len;
}

bool digest_next(struct digest *digest, struct digest_entry *entry)
{
	bool counted = digest->fields[DIGEST_KIND] == DIGEST_DEMAND;
	const uint8_t *bytes = digest->entries.data;
	size_t len;

	if (digest->entries.len < ENTRY_HEAD)
		return false;
	len = ENTRY_HEAD + bytes[2] + counted;
	if (len > digest->entries.len || bytes[1] > entry->name_len ||
	    bytes[1] + bytes[2] > NDN_REPORT_NAME)
		return false;
	entry->flags = bytes[0];
	entry->name_len = bytes[1] + bytes[2];
	memcpy(entry->name + bytes[1], bytes + ENTRY_HEAD, bytes[2]);
	entry->count = counted ? COUNT_LEAST * exp2f((float)bytes[len - 1] / COUNT_STEPS) : 0;
	digest->entries = (struct span){ bytes + len, digest->entries.len - len };
	return true;
}

static bool labels_valid(struct span labels)
{
	if (labels.len % 4 || labels.len > 4 * DIGEST_LABELS_MAX)
		return false;
	for (size_t at = 4; at < labels.len; at += 4)
		if (memcmp(labels.data + at - 4, labels.data + at, 4) >= 0)
			return false;
	return true;
}

static bool entries_valid(struct digest digest)
{
	struct digest_entry entry = { 0 };

	while (digest_next(&digest, &entry))
		if (name_count(digest_name(&entry)) <= 0)
			return false;
	return !digest.entries.len;
}

/* Types ascend. Unknown ones are passed over, so that a later version can add fields. */
static bool head_take(struct span *input, struct digest *digest)
{
	struct tlv_element element = { 0 };

	while (element.type != TYPE_ENTRIES) {
		uint32_t previous = element.type, field;

		if (tlv_take(input, &element) || element.type <= previous)
			return false;
		field = element.type - DIGEST_TYPE_FIRST;
		if (field < DIGEST_FIELD_COUNT && tlv_to_nni(element.value, &digest->fields[field]))
			return false;
		if (element.type == TYPE_LABELS)
			digest->labels = element.value;
	}
	return !element.value.len;
}

int digest_decode(struct span input, struct digest *digest)
{
	*digest = (struct digest){ 0 };
	if (input.len > DIGEST_BYTES_MAX || !head_take(&input, digest))
		return -EBADMSG;
	digest->entries = input;
	if (digest->fields[DIGEST_KIND] >= DIGEST_KIND_COUNT || !digest->fields[DIGEST_VERSION])
		return -EBADMSG;
	return labels_valid(digest->labels) && entries_valid(*digest) ? 0 : -EBADMSG;
}
