// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Mutations for input that consists of TLV elements. Changing bytes alone would mostly break the
 * lengths of the enclosing elements, and get no further than the outermost parser.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "selftests/fuzz/harness.h"

#define DEPTH_MAX 8

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max, unsigned int seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *a, size_t a_len, const uint8_t *b, size_t b_len,
				 uint8_t *out, size_t max, unsigned int seed);

static unsigned int random_state;

static size_t below(size_t limit)
{
	return rand_r(&random_state) % limit;
}

/* Fails unless all of the input is elements. */
static bool element_draw(struct span input, struct tlv_element *drawn)
{
	struct tlv_element element;
	size_t count = 0;

	while (!tlv_take(&input, &element))
		if (!below(++count))
			*drawn = element;
	return count && !input.len;
}

static struct span before(struct span input, const struct tlv_element *element)
{
	return (struct span){ input.data, element->whole.data - input.data };
}

static struct span after(struct span input, const struct tlv_element *element)
{
	size_t end = before(input, element).len + element->whole.len;

	return (struct span){ input.data + end, input.len - end };
}

static void bytes_mutate(struct tlv_writer *w, struct span input)
{
	static uint8_t bytes[FUZZ_INPUT_MAX];
	size_t max = MIN(input.len + (below(8) ? 16 : 4096), sizeof(bytes));

	memcpy(bytes, input.data, input.len);
	tlv_put_raw(w, (struct span){ bytes, LLVMFuzzerMutate(bytes, input.len, max) });
}

static uint32_t type_draw(uint32_t near)
{
	switch (below(4)) {
	case 0:
		return LP_IGNORABLE_FIRST + below(LP_IGNORABLE_LAST - LP_IGNORABLE_FIRST + 2);
	case 1:
		return 1 + below(UINT8_MAX);
	default:
		return MAX(near + below(17), 9) - 8;
	}
}

static void elements_mutate(struct tlv_writer *w, struct span input, unsigned int depth)
{
	struct tlv_element element = { 0 }, other = { 0 };
	size_t opened;

	if (depth == DEPTH_MAX || !below(16) || !element_draw(input, &element)) {
		bytes_mutate(w, input);
		return;
	}
	tlv_put_raw(w, before(input, &element));
	switch (below(12)) {
	case 0: /* Leaves it out. */
		break;
	case 1:
		element_draw(input, &other);
		tlv_put_raw(w, other.whole);
		tlv_put_raw(w, element.whole);
		break;
	case 2:
		tlv_put(w, type_draw(element.type), element.value);
		break;
	case 3:
		tlv_put_raw(w, element.whole);
		tlv_put_nni(w, type_draw(element.type),
			    (1ULL << below(below(2) ? 4 : 64)) - below(2));
		break;
	default:
		opened = tlv_open(w, element.type, 0);
		elements_mutate(w, element.value, depth + 1);
		tlv_close(w, opened);
	}
	tlv_put_raw(w, after(input, &element));
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max, unsigned int seed)
{
	static uint8_t bytes[FUZZ_INPUT_MAX];
	struct tlv_writer w = { .data = bytes, .size = MIN(max, sizeof(bytes)) };

	random_state = seed;
	if (size <= sizeof(bytes))
		elements_mutate(&w, (struct span){ data, size }, 0);
	if (w.overflow || !w.len)
		return LLVMFuzzerMutate(data, size, max);
	memcpy(data, bytes, w.len);
	return w.len;
}

/* The first elements of one input, and then the last of the other. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *a, size_t a_len, const uint8_t *b, size_t b_len,
				 uint8_t *out, size_t max, unsigned int seed)
{
	struct span head = { a, a_len }, tail = { b, b_len };
	struct tlv_writer w = { .data = out, .size = max };
	struct tlv_element last = { 0 }, first = { 0 };

	random_state = seed;
	if (!element_draw(head, &last) || !element_draw(tail, &first))
		return 0;
	tlv_put_raw(&w, before(head, &last));
	tlv_put_raw(&w, last.whole);
	tlv_put_raw(&w, first.whole);
	tlv_put_raw(&w, after(tail, &first));
	return w.len;
}
