// SPDX-License-Identifier: GPL-2.0-or-later
/* Requests of NFD's management protocol, as the agent decodes them, and the face URIs in them. */
#include <stdlib.h>
#include <string.h>

#include "selftests/fuzz/harness.h"
#include "user/mgmt/dispatch.h"

#define TLV_VALIDITY_PERIOD 253
#define TLV_NOT_BEFORE 254
#define TLV_NOT_AFTER 255
#define CONTENT_ANNOUNCEMENT 5

static void command_seed(const char *module, const char *verb, struct mgmt_parameters parameters)
{
	struct mgmt_command command = { span_of_text(module), span_of_text(verb), parameters };
	uint8_t name_bytes[NDN_NAME_MAX], bytes[NDN_PACKET_MAX];
	struct tlv_writer name = TLV_WRITER(name_bytes), w = TLV_WRITER(bytes);

	mgmt_command_encode(&name, &command);
	fuzz_seed(tlv_written(&name));
	interest_encode_signed(&w, &(struct interest){ .name = tlv_written(&name) }, 1);
	fuzz_seed(tlv_written(&w));
}

static void announcement_seed(void)
{
	uint8_t content_bytes[128], bytes[NDN_PACKET_MAX];
	struct tlv_writer content = TLV_WRITER(content_bytes), w = TLV_WRITER(bytes);
	struct name_buf name;
	size_t opened;

	tlv_put_nni(&content, MGMT_EXPIRATION, 1000);
	opened = tlv_open(&content, TLV_VALIDITY_PERIOD, 0);
	tlv_put(&content, TLV_NOT_BEFORE, SPAN_LITERAL("19700101T000000"));
	tlv_put(&content, TLV_NOT_AFTER, SPAN_LITERAL("20990101T000000"));
	tlv_close(&content, opened);
	name_from_uri(&name, "/p/32=PA/v=1/seg=0");
	data_encode(&w, &(struct data){ .name = name_span(&name),
					.content_type = CONTENT_ANNOUNCEMENT,
					.content = tlv_written(&content) });
	fuzz_seed(tlv_written(&w));
}

void fuzz_prepare(void)
{
	static const char *const uris[] = {
		"udp4://192.0.2.1:6363",    "udp6://[fe80::1%eth0]:1",
		"tcp://192.0.2.1",	    "dev://eth0",
		"udp4://224.0.23.170%eth0", "ether://[02:00:00:00:00:01]%eth0",
	};
	const struct span prefix = SPAN_LITERAL("\010\001p");
	const struct mgmt_number one = MGMT_NUMBER(1);
	struct name_buf query;

	for (size_t i = 0; i < ARRAY_SIZE(uris); i++)
		command_seed("faces", "create",
			     (struct mgmt_parameters){ .uri = span_of_text(uris[i]),
						       .mtu = one,
						       .persistency = one });
	command_seed("faces", "update",
		     (struct mgmt_parameters){ .face_id = one, .flags = one, .mask = one });
	command_seed("rib", "register",
		     (struct mgmt_parameters){
			     .name = prefix, .origin = one, .cost = one, .expiration_ms = one });
	command_seed("fib", "add-nexthop", (struct mgmt_parameters){ .name = prefix });
	command_seed("strategy-choice", "set",
		     (struct mgmt_parameters){ .name = prefix, .strategy = MGMT_PREFIX });
	command_seed("cs", "erase", (struct mgmt_parameters){ .name = prefix, .count = one });
	command_seed("cs", "config", (struct mgmt_parameters){ .capacity = one });
	name_from_uri(&query, "/localhost/nfd/faces/query/%96%08%69%01%01%83%03udp/v=1/seg=0");
	fuzz_seed(name_span(&query));
	announcement_seed();
}

static void uri_check(struct span bytes)
{
	char *text = strndup(bytes.data ? (const char *)bytes.data : "", bytes.len);
	struct face_uri uri, again;

	if (!face_uri_parse(&uri, text, false))
		assert(!face_uri_parse(&again, FACE_URI(&uri), false) &&
		       face_uri_matches(&again, &uri));
	free(text);
}

/* A response repeats the parameters, so they must come out as they went in. */
static void parameters_check(const struct mgmt_parameters *parameters)
{
	static uint8_t first_bytes[2 * FUZZ_INPUT_MAX], second_bytes[sizeof(first_bytes)];
	struct tlv_writer first = TLV_WRITER(first_bytes), second = TLV_WRITER(second_bytes);
	struct mgmt_parameters again;

	assert(name_count(parameters->name) >= 0 && name_count(parameters->strategy) >= 0);
	uri_check(parameters->uri);
	uri_check(parameters->local_uri);
	mgmt_parameters_encode(&first, parameters);
	assert(!mgmt_parameters_decode(tlv_written(&first), &again));
	mgmt_parameters_encode(&second, &again);
	assert(span_equal(tlv_written(&first), tlv_written(&second)));
}

static void request_check(struct span packet)
{
	struct mgmt_request request = { 0 };

	if (mgmt_request_decode(packet, &request) != MGMT_OK)
		return;
	parameters_check(&request.parameters);
	uri_check(request.filter.uri);
}

/* A copy of its own lets the sanitizer see where the packet ends. */
static void signed_check(struct span name, struct span parameters)
{
	static uint8_t bytes[2 * FUZZ_INPUT_MAX];
	struct tlv_writer w = TLV_WRITER(bytes);
	uint8_t *copy;

	interest_encode_signed(&w, &(struct interest){ .name = name, .parameters = parameters }, 1);
	copy = memcpy(malloc(w.len), bytes, w.len);
	request_check((struct span){ copy, w.len });
	free(copy);
}

/* No mutation gets a digest right, so the input also serves as parts of a signed request. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct span input = { data, size };

	request_check(input);
	if (name_count(input) >= 0)
		signed_check(input, (struct span){ 0 });
	signed_check(SPAN_LITERAL("\010\011localhost\010\003nfd\010\003rib\010\010announce"),
		     input);
	mgmt_response_decode(input, &(struct mgmt_response){ 0 });
	return 0;
}
