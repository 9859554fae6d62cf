// SPDX-License-Identifier: GPL-2.0-or-later
/* What the parsers accept and refuse. Hex packets are named /a (0703080161). */
#include <stdio.h>

#include "selftests/support/scenario.h"

#define FORWARDED(text)                              \
	{                                            \
		ALICE, text, NDN_INTEREST_FORWARDED, \
		{                                    \
			{                            \
				UP                   \
			}                            \
		}                                    \
	}
#define UNWRAPPED(text)                              \
	{                                            \
		ALICE, text, NDN_INTEREST_FORWARDED, \
		{                                    \
			{                            \
				UP, "hex " INTEREST  \
			}                            \
		}                                    \
	}
#define REFUSED(text, reason)             \
	{                                 \
		ALICE, text, NDN_##reason \
	}
#define INTEREST "050b 0703080161 0a0400000001"

/* clang-format off */
static const struct scenario scenarios[] = {
	{ "a name of 512 bytes and 32 components is forwarded and cached", {
		FORWARDED("interest /a/x*30/y^415 nonce=1"),
		{ UP, "data /a/x*30/y^415", NDN_DATA_FORWARDED, { { ALICE } } },
		{ BOB, "interest /a/x*30/y^415 nonce=2", NDN_CS_HIT, { { BOB, "data /a/x*30/y^415" } } } } },
	{ "components may be typed or empty, and the type is part of the name", {
		FORWARDED("interest /a/.../seg=3/65535=z nonce=1"),
		{ UP, "data /a/.../off=3/65535=z", NDN_UNSOLICITED_DATA },
		{ UP, "data /a/.../seg=3/65535=z", NDN_DATA_FORWARDED, { { ALICE } } } } },
	{ "bad names are refused", {
		REFUSED("hex 0508 0700 0a0400000001", BAD_NAME),
		REFUSED("hex 050b 0703000161 0a0400000001", BAD_NAME),
		REFUSED("hex 050f 0707fe000100000161 0a0400000001", BAD_NAME),
		REFUSED("hex 050b 0703080261 0a0400000001", BAD_NAME),
		REFUSED("hex 050b 0703010161 0a0400000001", BAD_NAME),
		REFUSED("hex 050b 0a0400000001 0703080161", BAD_NAME),
		{ JUMBO, "interest /a/x^2042 nonce=1", NDN_NAME_TOO_LONG } } },
	{ "lengths that run past their container are refused", {
		REFUSED("hex 0540 0703080161", TRUNCATED),
		REFUSED("hex 050b 0703080161 0a0500000001", TRUNCATED),
		REFUSED("hex 0506 0703080161 0a", TRUNCATED),
		REFUSED("hex 05feffffffff 0703080161", TRUNCATED),
		REFUSED("hex 0500", TRUNCATED) } },
	{ "numbers must take their shortest form", {
		REFUSED("hex 05fd000b 0703080161 0a0400000001", BAD_TLV),
		REFUSED("hex fd00050b 0703080161 0a0400000001", BAD_TLV),
		REFUSED("hex 05ff000000000000000b 0703080161 0a0400000001", BAD_TLV) } },
	{ "unknown non-critical elements are kept", {
		FORWARDED("hex 0518 0703080161 c801ff 0a0400000001 fd0100 00 fe00010000 00") } },
	{ "unknown or misplaced critical elements spoil the packet", {
		REFUSED("hex 050d 0703080161 0a0400000001 c900", UNKNOWN_CRITICAL),
		REFUSED("hex 050d 0703080161 0a0400000001 1000", UNKNOWN_CRITICAL),
		REFUSED("hex 050d 0703080161 0a0400000001 2100", UNKNOWN_CRITICAL),
		REFUSED("hex 0511 0703080161 0a0400000001 0a0400000002", UNKNOWN_CRITICAL),
		REFUSED("hex 060e 0703080161 16031b0100 1700 c900", UNKNOWN_CRITICAL) } },
	{ "a second HopLimit is non-critical, and so left alone", {
		{ ALICE, "hex 0511 0703080161 0a0400000001 220105 220100", NDN_INTEREST_FORWARDED,
		  { { UP, "hex 0511 0703080161 0a0400000001 220104 220100" } } } } },
	{ "fields of the wrong size are refused", {
		REFUSED("hex 050a 0703080161 0a03000001", BAD_FIELD),
		REFUSED("hex 0508 0703080161 210100", BAD_FIELD),
		REFUSED("hex 050a 0703080161 0c03000001", BAD_FIELD),
		REFUSED("hex 0509 0703080161 22020001", BAD_FIELD),
		REFUSED("hex 0507 0703080161 2400", BAD_FIELD) } },
	{ "Data needs its signature, and may hold unknown elements", {
		FORWARDED("hex " INTEREST),
		{ UP, "hex 0607 0703080161 1500", NDN_BAD_FIELD },
		{ UP, "hex 0607 0703080161 1700", NDN_BAD_FIELD },
		{ UP, "hex 0615 0703080161 1405c900190105 c800 16031b0100 1700", NDN_DATA_FORWARDED, { { ALICE } } },
		{ BOB, "interest /a fresh nonce=2", NDN_CS_HIT,
		  { { BOB, "hex 0615 0703080161 1405c900190105 c800 16031b0100 1700" } } } } },
	{ "parameters travel unchanged", { FORWARDED("interest /a nonce=1 size=900") } },
	{ "an LpPacket is unwrapped, and ignorable headers go", {
		UNWRAPPED("hex 6431 51080000000000000001 fd034408 0000000000000001 fd034408 0000000000000002 500d" INTEREST) } },
	{ "our header is ignored on other faces", { UNWRAPPED("hex 6413 fd039800 500d" INTEREST) } },
	{ "bad link headers are refused", {
		REFUSED("hex 6413 fd039900 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6413 fd03c000 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6413 500d" INTEREST "fd03b000", BAD_LINK_HEADER),
		REFUSED("hex 6416 fd03b000 620101 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6415 620101 620102 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6411 6200 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6412 520101 500d" INTEREST, BAD_LINK_HEADER),
		REFUSED("hex 6402 5000", BAD_LINK_HEADER),
		REFUSED("hex 6410 500e" INTEREST "00", BAD_TLV),
		REFUSED("nack /a nonce=1 token=000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20", BAD_LINK_HEADER) } },
	{ "IDLE packets and other types are discarded", {
		REFUSED("hex 6400", IDLE),
		REFUSED("hex 0900", UNKNOWN_PACKET),
		{ JUMBO, "data /a size=8800", NDN_OVERSIZED } } },
	{ "bytes after the packet are padding on Ethernet and an error in UDP", {
		UNWRAPPED("hex " INTEREST "ffff"),
		{ UDP4, "hex " INTEREST "ffff", NDN_BAD_TLV } } },
	{ "the longest names, by bytes and by components, are forwarded and cached", {
		{ APP, "interest /jumbo/x^2037 nonce=1", NDN_INTEREST_FORWARDED, { { JUMBO } } },
		{ JUMBO, "data /jumbo/x^2037", NDN_DATA_FORWARDED, { { APP } } },
		{ APP, "interest /jumbo/x^2037 nonce=2", NDN_CS_HIT, { { APP, "data /jumbo/x^2037" } } },
		{ APP, "interest /jumbo/...*1000 prefix nonce=3", NDN_INTEREST_FORWARDED, { { JUMBO } } },
		{ JUMBO, "data /jumbo/...*1020", NDN_DATA_FORWARDED, { { APP } } } } },
};
/* clang-format on */

#define UNKNOWN_HARMLESS_TYPE 200

/* Sends an Interest with so many link fields, counting Fragment, and so many after its name. */
static enum ndn_reason send_with_fields(int link_fields, int fields)
{
	uint8_t bytes[1400];
	struct tlv_writer w = TLV_WRITER(bytes);
	size_t packet = tlv_open(&w, LP_PACKET, 0), fragment, interest;
	struct test_frame frame;

	for (int i = 1; i < link_fields; i++)
		tlv_put(&w, LP_ACK, SPAN_LITERAL(""));
	fragment = tlv_open(&w, LP_FRAGMENT, 0);
	interest = tlv_open(&w, TLV_INTEREST, 0);
	tlv_put(&w, TLV_NAME, SPAN_LITERAL("\010\007nowhere"));
	tlv_put(&w, TLV_MUST_BE_FRESH, SPAN_LITERAL(""));
	tlv_put(&w, TLV_NONCE, SPAN_LITERAL("\0\0\0\1"));
	for (int i = 2; i < fields; i++)
		tlv_put(&w, UNKNOWN_HARMLESS_TYPE, SPAN_LITERAL(""));
	tlv_close(&w, interest);
	tlv_close(&w, fragment);
	tlv_close(&w, packet);
	frame_build(&frame, &rig.faces[ALICE], ALICE, FRAME_TO_ROUTER, tlv_written(&w));
	return rig_inject(&frame);
}

static void the_usual_fields_count_towards_the_limit(void **state)
{
	assert_int_equal(send_with_fields(1, 256), NDN_NO_ROUTE);
	assert_int_equal(send_with_fields(1, 257), NDN_BAD_FIELD);
	assert_int_equal(send_with_fields(256, 2), NDN_NO_ROUTE);
	assert_int_equal(send_with_fields(257, 2), NDN_BAD_LINK_HEADER);
}

int main(void)
{
	const struct CMUnitTest others[] = { cmocka_unit_test(
		the_usual_fields_count_towards_the_limit) };

	return scenarios_run(scenarios, ARRAY_SIZE(scenarios), others, ARRAY_SIZE(others));
}
