/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Packets written as text, so that a test reads as behaviour:
 *
 *	interest /a/b prefix fresh nonce=1 life=100 hops=3 token=0a0b mark=5 congested=1
 *	nack /a/b nonce=1 reason=150
 *	data /a/b fresh=1000 size=1000 nocache module=2
 *	interest /a/b nonce=1 flood=2 trail leader=9 leader=7
 *	interest /a/b hint=/c hint=/d via=1005 from=1006
 *	hex 0500
 *
 * A component "x*N" stands for N components "x", and "x^N" for one of N bytes.
 */
#ifndef NDNXDP_SELFTESTS_SUPPORT_PACKET_TEXT_H
#define NDNXDP_SELFTESTS_SUPPORT_PACKET_TEXT_H

#include "user/ndn/message.h"

void packet_from_text(struct tlv_writer *w, const char *text);

#endif
