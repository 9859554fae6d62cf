// SPDX-License-Identifier: GPL-2.0-or-later
/* Interests, Data, link headers and management commands, against bytes spelt out from the format.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "selftests/support/testing.h"
#include "user/ndn/message.h"
#include "user/ndn/mgmt.h"
#include "user/util/util.h"

#define S SPAN_LITERAL
#define X "\x08\x01x"
#define NAME_X "\x07\x03" X
#define INTEREST_X "\x05\x05" NAME_X
#define FRAGMENT_X "\x50\x07" INTEREST_X
#define SIGNED "\x16\x03\x1b\x01\x00\x17\x00"

#define FULL_NACK                                                                                        \
	"\x64\x3a\x62\x02tk\xfd\x03\x20\x05\xfd\x03\x21\x01\x96\xfd\x03\x40\x01\x01\xfd\x03\x98\x01\x00" \
	"\x50\x21\x05\x1f" NAME_X "\x21\x00\x12\x00\x1e\x05" NAME_X "\x0a\x04\x01\x02\x03\x04"           \
	"\x0c\x04\x00\x01\x00\x00\x22\x01\x00"

static void assert_written(const struct tlv_writer *w, struct span expected)
{
	assert_int_equal(tlv_finish(w), expected.len);
	assert_memory_equal(w->data, expected.data, expected.len);
}

static void a_nack_with_every_field_decodes_and_encodes(void **state)
{
	uint8_t bytes[100];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct message m;

	(void)state;
	assert_int_equal(message_decode(S(FULL_NACK "\0\0padding"), &m), 0);
	assert_int_equal(m.kind, MESSAGE_NACK);
	assert_int_equal(m.link.nack_reason, NACK_NO_ROUTE);
	assert_true(span_equal(m.link.pit_token, S("tk")));
	assert_true(m.link.congestion_mark && m.link.has_centrality && !m.link.centrality);
	assert_true(m.interest.can_be_prefix && m.interest.must_be_fresh &&
		    m.interest.has_hop_limit);
	assert_int_equal(m.interest.nonce, 0x01020304);
	assert_int_equal(m.interest.lifetime_ms, 65536);
	message_encode(&w, &m);
	assert_written(&w, S(FULL_NACK));
}

static void a_packet_without_headers_goes_bare(void **state)
{
	uint8_t bytes[sizeof(INTEREST_X) - 1];
	struct tlv_writer w = TLV_WRITER(bytes);

	(void)state;
	message_encode(&w, &(struct message){ .interest.name = S(X) });
	assert_written(&w, S(INTEREST_X));
}

static void packets_follow_the_evolvability_rules(void **state)
{
	const struct {
		const char *what;
		struct span wire;
		int kind;
	} rows[] = {
		{ "unknown non-critical", S("\x05\x07" NAME_X "\x80\x00"), MESSAGE_INTEREST },
		{ "unknown critical", S("\x05\x07" NAME_X "\x81\x00"), -EBADMSG },
		{ "misplaced critical", S("\x05\x09" NAME_X "\x12\x00\x21\x00"), -EBADMSG },
		{ "something before the name", S("\x05\x07\x80\x00" NAME_X), -EBADMSG },
		{ "empty Interest name", S("\x05\x02\x07\x00"), -EBADMSG },
		{ "short nonce", S("\x05\x08" NAME_X "\x0a\x01z"), -EBADMSG },
		{ "parameters without digest", S("\x05\x07" NAME_X "\x24\x00"), -EBADMSG },
		{ "least Data", S("\x06\x09\x07\x00" SIGNED), MESSAGE_DATA },
		{ "unsigned Data", S("\x06\x05" NAME_X), -EBADMSG },
		{ "refused Data", S("\x64\x11\xfd\x03\x20\x00\x50\x0b\x06\x09\x07\x00" SIGNED),
		  -EBADMSG },
		{ "idle", S("\x64\x00"), MESSAGE_IDLE },
		{ "empty fragment", S("\x64\x02\x50\x00"), -EBADMSG },
		{ "ignorable header", S("\x64\x0d\xfd\x03\xbc\x00" FRAGMENT_X), MESSAGE_INTEREST },
		{ "other unknown header", S("\x64\x0d\xfd\x03\xbd\x00" FRAGMENT_X), -EBADMSG },
		{ "headers out of order", S("\x64\x10\xfd\x03\x20\x00\x62\x01z" FRAGMENT_X),
		  -EBADMSG },
		{ "header after the fragment", S("\x64\x0c" FRAGMENT_X "\x62\x01z"), -EBADMSG },
		{ "a slice", S("\x64\x10\x51\x08sequence\x53\x01\x02\x50\x01z"), MESSAGE_FRAGMENT },
		{ "a slice with no sequence", S("\x64\x06\x53\x01\x02\x50\x01z"), -EBADMSG },
		{ "index beyond count", S("\x64\x0c\x52\x01\x01" FRAGMENT_X), -EBADMSG },
	};
	struct message m;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		int kind = message_decode(rows[i].wire, &m) ?: (int)m.kind;

		if (kind != rows[i].kind)
			fail_msg("%s: got %d", rows[i].what, kind);
	}
}

static struct span sample_data(struct tlv_writer *w)
{
	data_encode(w, &(struct data){ .name = S(X X),
				       .freshness_ms = 1000,
				       .final_block = S(X),
				       .content = S("hi") });
	return tlv_written(w);
}

static void data_is_signed_over_name_to_signature_info(void **state)
{
	const struct span covered = S("\x07\x06" X X "\x14\x09\x19\x02\x03\xe8\x1a\x03" X
				      "\x15\x02hi\x16\x03\x1b\x01\x00");
	uint8_t bytes[100], digest[NDN_DIGEST_LEN];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct data data;

	(void)state;
	assert_int_equal(data_decode(sample_data(&w), &data), 0);
	assert_true(span_equal(data.signed_part, covered));
	sha256_of(covered, digest);
	assert_memory_equal(data.signature.data, digest, sizeof(digest));
	assert_true(data_digest_valid(&data));
	bytes[data.content.data - bytes] ^= 1;
	assert_false(data_digest_valid(&data));
}

static void data_matches_by_name_prefix_and_digest(void **state)
{
	uint8_t bytes[100], digest[NDN_DIGEST_LEN];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct span wire = sample_data(&w);
	struct name_buf full;
	struct data data;

	(void)state;
	data_decode(wire, &data);
	assert_true(data_satisfies(&data, wire, &(struct interest){ .name = S(X X) }));
	assert_false(data_satisfies(&data, wire, &(struct interest){ .name = S(X) }));
	assert_true(data_satisfies(&data, wire, &(struct interest){ S(X), .can_be_prefix = true }));
	assert_false(
		data_satisfies(&data, wire, &(struct interest){ S(X X X), .can_be_prefix = true }));
	sha256_of(wire, digest);
	name_set(&full, data.name);
	name_append(&full, TLV_IMPLICIT_DIGEST, (struct span){ digest, sizeof(digest) });
	assert_true(data_satisfies(&data, wire, &(struct interest){ .name = name_span(&full) }));
	full.data[full.len - 1] ^= 1;
	assert_false(data_satisfies(&data, wire, &(struct interest){ .name = name_span(&full) }));
}

static void a_signed_command_reads_back(void **state)
{
	const struct mgmt_command sent = { S("rib"),
					   S("register"),
					   { .name = S(""), .cost = MGMT_NUMBER(0) } };
	uint8_t name_bytes[100], bytes[200];
	struct tlv_writer name = TLV_WRITER(name_bytes), w = TLV_WRITER(bytes);
	struct interest interest;
	struct mgmt_command got;

	(void)state;
	mgmt_command_encode(&name, &sent);
	assert_string_equal(NAME_URI(tlv_written(&name)),
			    "/localhost/nfd/rib/register/h%05%07%00j%01%00");
	interest_encode_signed(&w, &(struct interest){ .name = tlv_written(&name) }, 1);
	assert_int_equal(interest_decode(tlv_written(&w), &interest), 0);
	assert_int_equal(mgmt_command_decode(interest.name, &got), 0);
	assert_true(span_equal(got.module, sent.module) && span_equal(got.verb, sent.verb));
	assert_true(got.parameters.name.data && got.parameters.cost.present);
	assert_false(got.parameters.face_id.present || got.parameters.uri.data);
	assert_int_equal(mgmt_command_decode(S(X), &got), -ENOENT);
	bytes[w.len - 1] ^= 1;
	assert_int_equal(interest_decode(tlv_written(&w), &interest), -EBADMSG);
}

static void a_response_decodes_and_encodes(void **state)
{
	const struct span wire = S("\x65\x1c\x66\x01\xc8\x67\x02OK\x68\x13" NAME_X
				   "\x69\x02\x01\x00\x72\x01u\x6b\x05" NAME_X);
	uint8_t bytes[100];
	struct tlv_writer w = TLV_WRITER(bytes);
	struct mgmt_response response;

	(void)state;
	assert_int_equal(mgmt_response_decode(wire, &response), 0);
	assert_int_equal(response.status, MGMT_OK);
	assert_int_equal(response.body.face_id.value, 256);
	assert_true(span_equal(response.body.strategy, S(X)));
	mgmt_response_encode(&w, &response);
	assert_written(&w, wire);
}

/* The buffers are exact, so that the sanitizer sees any step beyond them. */
static void short_buffers_overflow_cleanly(void **state)
{
	static const uint8_t content[300];
	const struct message m = { MESSAGE_DATA, .link.no_cache = true,
				   .data = { S(X), .content = { content, sizeof(content) } } };
	const size_t needed = 4 + 9 + 4 + 4 + 5 + 304 + 5 + 34;

	(void)state;
	for (size_t size = 1; size <= needed; size++) {
		struct tlv_writer w = { .data = malloc(size), .size = size };

		message_encode(&w, &m);
		assert_int_equal(tlv_finish(&w), size < needed ? -EMSGSIZE : (int)needed);
		free(w.data);
	}
}

static void whatever_decodes_after_damage_lies_within_the_input(void **state)
{
	const struct span good = S(FULL_NACK);
	uint8_t *bytes = malloc(good.len);
	unsigned int decoded = 0;
	struct message m;

	(void)state;
	for (size_t i = 0; i < good.len * 256; i++) {
		memcpy(bytes, good.data, good.len);
		bytes[i / 256] = i;
		if (message_decode((struct span){ bytes, good.len }, &m) || !m.packet.data)
			continue;
		assert_true(m.packet.data >= bytes &&
			    m.packet.data + m.packet.len <= bytes + good.len);
		decoded++;
	}
	assert_in_range(decoded, good.len, good.len * 128);
	free(bytes);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_nack_with_every_field_decodes_and_encodes),
		cmocka_unit_test(a_packet_without_headers_goes_bare),
		cmocka_unit_test(packets_follow_the_evolvability_rules),
		cmocka_unit_test(data_is_signed_over_name_to_signature_info),
		cmocka_unit_test(data_matches_by_name_prefix_and_digest),
		cmocka_unit_test(a_signed_command_reads_back),
		cmocka_unit_test(a_response_decodes_and_encodes),
		cmocka_unit_test(short_buffers_overflow_cleanly),
		cmocka_unit_test(whatever_decodes_after_damage_lies_within_the_input),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
