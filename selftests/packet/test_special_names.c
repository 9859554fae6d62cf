// SPDX-License-Identifier: GPL-2.0-or-later
/* Interests that are not simply matched and routed by their name: digests and hints. */
#include <stdio.h>
#include <string.h>

#include "selftests/support/packet_text.h"
#include "selftests/support/scenario.h"
#include "user/datapath/regions.h"

#define ZEROS "0000000000000000000000000000000000000000000000000000000000000000"

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "the first hint that has a route is followed, and Data matches by name", {
		{ ALICE, "interest /a/x hint=/nowhere hint=/east/7 hint=/lan nonce=1", NDN_INTEREST_FORWARDED, { { EAST } }, .in_xdp = true },
		{ EAST, "data /a/x", NDN_DATA_FORWARDED, { { ALICE } } },
		{ BOB, "interest /a/x hint=/nowhere nonce=2", NDN_CS_HIT, { { BOB, "data /a/x" } } } } },
	{ "a hint that leads nowhere does not fall back on the name", {
		{ ALICE, "interest /a hint=/nowhere nonce=1", NDN_NO_ROUTE, { { ALICE, "nack /a hint=/nowhere nonce=1 reason=150" } } } } },
	{ "a hint does not lift the name's scope", {
		{ APP2, "interest /localhost/x hint=/east nonce=1", NDN_NO_ROUTE, { { APP2, "nack /localhost/x hint=/east nonce=1 reason=150" } } } } },
	{ "old delegations are read, and a broken hint is refused", {
		{ ALICE, "hex 051a 0703080161 1e0d 1f0b 1e0101 0706080465617374 0a0400000001", NDN_INTEREST_FORWARDED, { { EAST } } },
		{ ALICE, "hex 0511 0703080162 1e04 07020805 0a0400000001", NDN_BAD_FIELD } } },
	{ "parameters must match their digest", {
		{ ALICE, "interest /a size=700 nonce=1", NDN_INTEREST_FORWARDED, { { UP } } },
		{ ALICE, "interest /a/params-sha256=" ZEROS " size=700 nonce=1", NDN_BAD_PARAMETERS },
		{ ALICE, "interest /a/params-sha256=" ZEROS " nonce=1", NDN_BAD_PARAMETERS } } },
};
/* clang-format on */

/* An Interest for the Data's full name. */
static const char *by_digest(const char *data, const char *rest)
{
	static char text[256];
	uint8_t bytes[NDN_FRAME_MAX], digest[NDN_DIGEST_LEN];
	struct tlv_writer w = TLV_WRITER(bytes);
	const char *name = data + strlen("data ");
	int at = snprintf(text, sizeof(text),
			  "interest %.*s/sha256digest=", (int)strcspn(name, " "), name);

	packet_from_text(&w, data);
	sha256_of(tlv_written(&w), digest);
	for (int i = 0; i < NDN_DIGEST_LEN; i++)
		at += snprintf(text + at, sizeof(text) - at, "%02x", digest[i]);
	snprintf(text + at, sizeof(text) - at, " %s", rest);
	return text;
}

/* The sizes pass through every way in which SHA-256 pads its last block. */
static void a_digest_matches_pending_and_stored_data(void **state)
{
	char data[64];

	for (int size = 0; size < 8700; size += size < 70 ? 1 : 1237) {
		snprintf(data, sizeof(data), "data /jumbo/%d size=%d", size, size);
		assert_int_equal(rig_send(APP, by_digest(data, "nonce=1")), NDN_INTEREST_FORWARDED);
		assert_int_equal(rig_send(JUMBO, data), NDN_DATA_FORWARDED);
		assert_true(rig_has_sent(APP, data));
		assert_int_equal(rig_send(APP2, by_digest(data, "prefix nonce=2")), NDN_CS_HIT);
		assert_true(rig_has_sent(APP2, data));
	}
}

static void another_digest_matches_neither(void **state)
{
	const char *wanted = "data /a/x size=1", *other = "data /a/x size=2";

	rig_send(ALICE, by_digest(wanted, "nonce=1 life=9000"));
	assert_int_equal(rig_send(UP, other), NDN_UNSOLICITED_DATA);
	rig_send(BOB, "interest /a/x nonce=2");
	assert_int_equal(rig_send(UP, other), NDN_DATA_FORWARDED);
	assert_int_equal(rig.sent.count, 1);
	rig_wait_ms(8900);
	assert_int_equal(rig_send(BOB, by_digest(wanted, "nonce=3")), NDN_INTEREST_FORWARDED);
	assert_true(rig_has_sent(UP, by_digest(wanted, "nonce=3")));
	rig_send(UDP4, "interest /a prefix fresh nonce=4");
	assert_int_equal(rig_send(UP, wanted), NDN_DATA_FORWARDED);
	assert_true(rig_has_sent(ALICE, wanted) && rig_has_sent(BOB, wanted) &&
		    rig_has_sent(UDP4, wanted));
}

static void a_hint_ends_in_its_region(void **state)
{
	static const char *const regions[] = { "/north", "/east/campus" };

	RIG_EACH(tables, assert_int_equal(regions_set(tables, regions, 2), 0));
	rig_send(ALICE, "interest /a/1 fresh hint=/lan hint=/east nonce=1 hops=9");
	assert_true(rig_has_sent(UP, "interest /a/1 fresh nonce=1 hops=8"));
	rig_send(ALICE, "interest /a/2 hint=/east/campus/lab nonce=1");
	assert_true(rig_has_sent(EAST, "interest /a/2 hint=/east/campus/lab nonce=1"));

	/* Its length shrinks from three bytes to one, and it gains a Nonce too. */
	rig_send(ALICE, "interest /a/x^220 hint=/y^30 hint=/north");
	assert_true(rig_first_sent().interest.has_nonce);
	assert_int_equal(rig_first_sent().interest.hint.len, 0);
	assert_int_equal(rig_send(UP, "data /a/x^220"), NDN_DATA_FORWARDED);
}

int main(void)
{
	const struct CMUnitTest others[] = {
		cmocka_unit_test(a_digest_matches_pending_and_stored_data),
		cmocka_unit_test(another_digest_matches_neither),
		cmocka_unit_test(a_hint_ends_in_its_region),
	};

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
