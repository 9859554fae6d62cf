// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/tlv.h"

#include <errno.h>
#include <string.h>

struct span span_of_text(const char *text)
{
	return (struct span){ (const uint8_t *)text, strlen(text) };
}

bool span_equal(struct span a, struct span b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

static uint64_t load_big_endian(const uint8_t *from, size_t width)
{
	uint64_t number = 0;

	while (width--)
		number = number << 8 | *from++;
	return number;
}

static void store_big_endian(uint8_t *to, uint64_t number, size_t width)
{
	for (; width--; number >>= 8)
		to[width] = number;
}

/* The size of a type or length in its shortest form. */
static size_t number_size(uint64_t number)
{
	if (number < TLV_TWO_BYTES)
		return 1;
	if (number <= UINT16_MAX)
		return 3;
	return number <= UINT32_MAX ? 5 : 9;
}

static size_t announced_size(uint8_t first)
{
	return first < TLV_TWO_BYTES ? 1 : 1 + (2U << (first - TLV_TWO_BYTES));
}

static int take_number(struct span *input, uint64_t *number)
{
	size_t size;

	if (!input->len)
		return -EAGAIN;
	size = announced_size(input->data[0]);
	if (input->len < size)
		return -EAGAIN;
	*number = size == 1 ? input->data[0] : load_big_endian(input->data + 1, size - 1);
	input->data += size;
	input->len -= size;
	return number_size(*number) == size ? 0 : -EBADMSG;
}

int tlv_take(struct span *input, struct tlv_element *element)
{
	struct span rest = *input;
	uint64_t type, len;
	int err = take_number(&rest, &type) ?: take_number(&rest, &len);

	if (err)
		return err;
	if (!type || type > UINT32_MAX)
		return -EBADMSG;
	if (len > rest.len)
		return -EAGAIN;
	element->type = type;
	element->value = (struct span){ rest.data, len };
	element->whole = (struct span){ input->data, input->len - rest.len + len };
	*input = (struct span){ rest.data + len, rest.len - len };
	return 0;
}

int tlv_search(struct span input, uint32_t type, struct span *value)
{
	struct tlv_element element;

	while (input.len) {
		if (tlv_take(&input, &element))
			return -EBADMSG;
		if (element.type == type) {
			*value = element.value;
			return 0;
		}
	}
	return -ENOENT;
}

int tlv_to_nni(struct span value, uint64_t *number)
{
	if (value.len != 1 && value.len != 2 && value.len != 4 && value.len != 8)
		return -EBADMSG;
	*number = load_big_endian(value.data, value.len);
	return 0;
}

bool tlv_type_critical(uint32_t type)
{
	return type <= 31 || type & 1;
}

int tlv_finish(const struct tlv_writer *w)
{
	return w->overflow ? -EMSGSIZE : (int)w->len;
}

static bool has_room(struct tlv_writer *w, size_t len)
{
	if (len > w->size - w->len)
		w->overflow = true;
	return !w->overflow;
}

static size_t store_number(uint8_t *to, uint64_t number)
{
	size_t size = number_size(number);

	if (size == 1) {
		*to = number;
		return 1;
	}
	*to = TLV_TWO_BYTES + size / 4;
	store_big_endian(to + 1, number, size - 1);
	return size;
}

/* Writes type and length, provided that the value will fit too. */
static bool put_header(struct tlv_writer *w, uint32_t type, size_t len)
{
	if (!has_room(w, number_size(type) + number_size(len) + len))
		return false;
	w->len += store_number(w->data + w->len, type);
	w->len += store_number(w->data + w->len, len);
	return true;
}

void tlv_put_raw(struct tlv_writer *w, struct span bytes)
{
	if (!bytes.len || !has_room(w, bytes.len))
		return;
	memcpy(w->data + w->len, bytes.data, bytes.len);
	w->len += bytes.len;
}

void tlv_put(struct tlv_writer *w, uint32_t type, struct span value)
{
	if (put_header(w, type, value.len))
		tlv_put_raw(w, value);
}

void tlv_put_empty(struct tlv_writer *w, uint32_t type)
{
	put_header(w, type, 0);
}

void tlv_put_fixed(struct tlv_writer *w, uint32_t type, uint64_t number, size_t width)
{
	if (!put_header(w, type, width))
		return;
	store_big_endian(w->data + w->len, number, width);
	w->len += width;
}

void tlv_put_nni(struct tlv_writer *w, uint32_t type, uint64_t number)
{
	size_t width = 1;

	while (width < 8 && number >> 8 * width)
		width *= 2;
	tlv_put_fixed(w, type, number, width);
}

/* The result is the offset of the length, whose first byte tells how much room it was given. */
size_t tlv_open(struct tlv_writer *w, uint32_t type, size_t at_least)
{
	return put_header(w, type, at_least) ? w->len - number_size(at_least) : 0;
}

void tlv_close(struct tlv_writer *w, size_t opened)
{
	size_t had, needs, len;

	if (w->overflow)
		return;
	had = announced_size(w->data[opened]);
	len = w->len - opened - had;
	needs = number_size(len);
	if (needs != had) {
		if (needs > had && !has_room(w, needs - had))
			return;
		memmove(w->data + opened + needs, w->data + opened + had, len);
		w->len = opened + needs + len;
	}
	store_number(w->data + opened, len);
}
