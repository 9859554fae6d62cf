// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/ndn/packet.h"

#include <errno.h>
#include <nettle/sha2.h>

#define SIGNATURE_NONCE_LEN 8

/* The children of each element, in the order in which they must come. */
enum {
	INTEREST_NAME,
	INTEREST_CAN_BE_PREFIX,
	INTEREST_MUST_BE_FRESH,
	INTEREST_HINT,
	INTEREST_NONCE,
	INTEREST_LIFETIME,
	INTEREST_HOP_LIMIT,
	INTEREST_PARAMETERS,
	INTEREST_SIGNATURE_INFO,
	INTEREST_SIGNATURE,
	INTEREST_FIELDS
};

static const uint32_t interest_types[INTEREST_FIELDS] = {
	TLV_NAME,
	TLV_CAN_BE_PREFIX,
	TLV_MUST_BE_FRESH,
	TLV_FORWARDING_HINT,
	TLV_NONCE,
	TLV_INTEREST_LIFETIME,
	TLV_HOP_LIMIT,
	TLV_APPLICATION_PARAMETERS,
	TLV_INTEREST_SIGNATURE_INFO,
	TLV_INTEREST_SIGNATURE_VALUE,
};

enum {
	DATA_NAME,
	DATA_META_INFO,
	DATA_CONTENT,
	DATA_SIGNATURE_INFO,
	DATA_SIGNATURE,
	DATA_FIELDS
};

static const uint32_t data_types[DATA_FIELDS] = {
	TLV_NAME, TLV_META_INFO, TLV_CONTENT, TLV_SIGNATURE_INFO, TLV_SIGNATURE_VALUE,
};

void sha256_of(struct span bytes, uint8_t digest[NDN_DIGEST_LEN])
{
	struct sha256_ctx sha;

	sha256_init(&sha);
	sha256_update(&sha, bytes.len, bytes.data);
	sha256_digest(&sha, NDN_DIGEST_LEN, digest);
}

static bool digest_matches(struct span bytes, struct span expected)
{
	uint8_t digest[NDN_DIGEST_LEN];

	sha256_of(bytes, digest);
	return span_equal((struct span){ digest, sizeof(digest) }, expected);
}

/* Sorts a packet's children into zeroed "fields". The first of them is the Name. */
static int split_packet(struct span wire, uint32_t type, const uint32_t *types, size_t count,
			struct tlv_element *fields)
{
	struct tlv_element packet, child;
	size_t next = 0;

	if (tlv_take(&wire, &packet) || wire.len || packet.type != type)
		return -EBADMSG;
	while (packet.value.len) {
		size_t i = next;

		if (tlv_take(&packet.value, &child) || (!next && child.type != TLV_NAME))
			return -EBADMSG;
		while (i < count && types[i] != child.type)
			i++;
		if (i < count) {
			fields[i] = child;
			next = i + 1;
		} else if (tlv_type_critical(child.type)) {
			return -EBADMSG;
		}
	}
	return next && name_count(fields[0].value) >= 0 ? 0 : -EBADMSG;
}

/* The digest covers everything from the parameters to the Interest's end. */
static int check_parameters(struct span wire, struct span name, const uint8_t *parameters)
{
	struct tlv_element component;
	struct span digest = { 0 };

	while (!tlv_take(&name, &component)) {
		if (component.type != TLV_PARAMETERS_DIGEST)
			continue;
		if (digest.data || !parameters)
			return -EBADMSG;
		digest = component.value;
	}
	if (!parameters)
		return 0;
	wire = (struct span){ parameters, wire.data + wire.len - parameters };
	return digest_matches(wire, digest) ? 0 : -EBADMSG;
}

static int decode_numbers(const struct tlv_element *fields, struct interest *interest)
{
	struct span nonce = fields[INTEREST_NONCE].value;
	struct span lifetime = fields[INTEREST_LIFETIME].value;
	struct span hop_limit = fields[INTEREST_HOP_LIMIT].value;
	uint64_t number = 0;

	if ((nonce.data && (nonce.len != NDN_NONCE_LEN || tlv_to_nni(nonce, &number))) ||
	    (lifetime.data && tlv_to_nni(lifetime, &interest->lifetime_ms)) ||
	    (hop_limit.data && hop_limit.len != 1))
		return -EBADMSG;
	interest->has_nonce = nonce.data;
	interest->nonce = number;
	interest->has_lifetime = lifetime.data;
	interest->has_hop_limit = hop_limit.data;
	interest->hop_limit = hop_limit.data ? hop_limit.data[0] : 0;
	return 0;
}

int interest_decode(struct span wire, struct interest *interest)
{
	struct tlv_element fields[INTEREST_FIELDS] = { 0 };

	if (split_packet(wire, TLV_INTEREST, interest_types, INTEREST_FIELDS, fields) ||
	    !fields[INTEREST_NAME].value.len || fields[INTEREST_CAN_BE_PREFIX].value.len ||
	    fields[INTEREST_MUST_BE_FRESH].value.len)
		return -EBADMSG;
	*interest = (struct interest){
		.name = fields[INTEREST_NAME].value,
		.can_be_prefix = fields[INTEREST_CAN_BE_PREFIX].type,
		.must_be_fresh = fields[INTEREST_MUST_BE_FRESH].type,
		.lifetime_ms = NDN_DEFAULT_LIFETIME_MS,
		.hint = fields[INTEREST_HINT].value,
		.parameters = fields[INTEREST_PARAMETERS].value,
		.signature_info = fields[INTEREST_SIGNATURE_INFO].value,
		.signature = fields[INTEREST_SIGNATURE].value,
	};
	if (decode_numbers(fields, interest))
		return -EBADMSG;
	return check_parameters(wire, interest->name, fields[INTEREST_PARAMETERS].whole.data);
}

static void put_optional(struct tlv_writer *w, uint32_t type, struct span value)
{
	if (value.data)
		tlv_put(w, type, value);
}

static struct span written_since(const struct tlv_writer *w, size_t start)
{
	return (struct span){ w->data + start, w->len - start };
}

static void put_selectors(struct tlv_writer *w, const struct interest *interest)
{
	if (interest->can_be_prefix)
		tlv_put_empty(w, TLV_CAN_BE_PREFIX);
	if (interest->must_be_fresh)
		tlv_put_empty(w, TLV_MUST_BE_FRESH);
	put_optional(w, TLV_FORWARDING_HINT, interest->hint);
	if (interest->has_nonce)
		tlv_put_fixed(w, TLV_NONCE, interest->nonce, NDN_NONCE_LEN);
	if (interest->has_lifetime)
		tlv_put_nni(w, TLV_INTEREST_LIFETIME, interest->lifetime_ms);
	if (interest->has_hop_limit)
		tlv_put_fixed(w, TLV_HOP_LIMIT, interest->hop_limit, 1);
}

void interest_encode(struct tlv_writer *w, const struct interest *interest)
{
	static const uint8_t no_digest[NDN_DIGEST_LEN];
	struct span digest;
	bool add_digest = interest->parameters.data &&
			  tlv_search(interest->name, TLV_PARAMETERS_DIGEST, &digest);
	size_t packet = tlv_open(w, TLV_INTEREST, interest->name.len + interest->parameters.len);
	size_t name = tlv_open(w, TLV_NAME, interest->name.len), name_end, tail;

	tlv_put_raw(w, interest->name);
	if (add_digest)
		tlv_put(w, TLV_PARAMETERS_DIGEST, (struct span){ no_digest, sizeof(no_digest) });
	tlv_close(w, name);
	name_end = w->len;
	put_selectors(w, interest);
	tail = w->len;
	put_optional(w, TLV_APPLICATION_PARAMETERS, interest->parameters);
	put_optional(w, TLV_INTEREST_SIGNATURE_INFO, interest->signature_info);
	put_optional(w, TLV_INTEREST_SIGNATURE_VALUE, interest->signature);
	if (add_digest && !w->overflow)
		sha256_of(written_since(w, tail), w->data + name_end - NDN_DIGEST_LEN);
	tlv_close(w, packet);
}

void interest_encode_signed(struct tlv_writer *w, const struct interest *interest, uint64_t now_ms)
{
	uint8_t info_bytes[32], digest[NDN_DIGEST_LEN];
	struct tlv_writer info = TLV_WRITER(info_bytes);
	struct interest copy = *interest;
	size_t start = w->len;

	tlv_put_nni(&info, TLV_SIGNATURE_TYPE, SIGNATURE_DIGEST_SHA256);
	tlv_put_fixed(&info, TLV_SIGNATURE_NONCE, now_ms << 32 | interest->nonce,
		      SIGNATURE_NONCE_LEN);
	tlv_put_nni(&info, TLV_SIGNATURE_TIME, now_ms);
	copy.signature_info = tlv_written(&info);
	if (!copy.parameters.data)
		copy.parameters = SPAN_LITERAL("");

	/* The signed bytes are not contiguous in the packet, so its place serves as scratch. */
	tlv_put_raw(w, copy.name);
	tlv_put(w, TLV_APPLICATION_PARAMETERS, copy.parameters);
	tlv_put(w, TLV_INTEREST_SIGNATURE_INFO, copy.signature_info);
	sha256_of(written_since(w, start), digest);
	w->len = start;
	copy.signature = (struct span){ digest, sizeof(digest) };
	interest_encode(w, &copy);
}

/* Applications put elements of their own in MetaInfo, so nothing unknown is refused here. */
static int decode_meta_info(struct span meta, struct data *data)
{
	struct tlv_element field;

	while (meta.len) {
		if (tlv_take(&meta, &field) ||
		    (field.type == TLV_CONTENT_TYPE &&
		     tlv_to_nni(field.value, &data->content_type)) ||
		    (field.type == TLV_FRESHNESS_PERIOD &&
		     tlv_to_nni(field.value, &data->freshness_ms)))
			return -EBADMSG;
		if (field.type == TLV_FINAL_BLOCK_ID)
			data->final_block = field.value;
	}
	return data->final_block.data && name_count(data->final_block) != 1 ? -EBADMSG : 0;
}

int data_decode(struct span wire, struct data *data)
{
	struct tlv_element fields[DATA_FIELDS] = { 0 };
	const uint8_t *start;
	struct span type;

	if (split_packet(wire, TLV_DATA, data_types, DATA_FIELDS, fields) ||
	    !fields[DATA_SIGNATURE].type ||
	    tlv_search(fields[DATA_SIGNATURE_INFO].value, TLV_SIGNATURE_TYPE, &type))
		return -EBADMSG;
	start = fields[DATA_NAME].whole.data;
	*data = (struct data){
		.name = fields[DATA_NAME].value,
		.content = fields[DATA_CONTENT].value,
		.signature = fields[DATA_SIGNATURE].value,
		.signed_part = { start, fields[DATA_SIGNATURE].whole.data - start },
	};
	return tlv_to_nni(type, &data->signature_type)
		       ?: decode_meta_info(fields[DATA_META_INFO].value, data);
}

static void put_meta_info(struct tlv_writer *w, const struct data *data)
{
	size_t meta;

	if (!data->content_type && !data->freshness_ms && !data->final_block.data)
		return;
	meta = tlv_open(w, TLV_META_INFO, 0);
	if (data->content_type)
		tlv_put_nni(w, TLV_CONTENT_TYPE, data->content_type);
	if (data->freshness_ms)
		tlv_put_nni(w, TLV_FRESHNESS_PERIOD, data->freshness_ms);
	put_optional(w, TLV_FINAL_BLOCK_ID, data->final_block);
	tlv_close(w, meta);
}

void data_encode(struct tlv_writer *w, const struct data *data)
{
	size_t packet = tlv_open(w, TLV_DATA, data->name.len + data->content.len);
	struct span signature = data->signature;
	uint8_t digest[NDN_DIGEST_LEN];
	size_t start = w->len, info;

	tlv_put(w, TLV_NAME, data->name);
	put_meta_info(w, data);
	put_optional(w, TLV_CONTENT, data->content);
	info = tlv_open(w, TLV_SIGNATURE_INFO, 0);
	tlv_put_nni(w, TLV_SIGNATURE_TYPE, data->signature_type);
	tlv_close(w, info);
	if (!signature.data) {
		sha256_of(written_since(w, start), digest);
		signature = (struct span){ digest, sizeof(digest) };
	}
	tlv_put(w, TLV_SIGNATURE_VALUE, signature);
	tlv_close(w, packet);
}

bool data_digest_valid(const struct data *data)
{
	return data->signature_type == SIGNATURE_DIGEST_SHA256 &&
	       digest_matches(data->signed_part, data->signature);
}

bool data_satisfies(const struct data *data, struct span wire, const struct interest *interest)
{
	struct span name = interest->name;
	struct tlv_element last;

	if (name_starts_with(data->name, name))
		return interest->can_be_prefix || name.len == data->name.len;
	return !name_take_last(&name, &last) && last.type == TLV_IMPLICIT_DIGEST &&
	       span_equal(name, data->name) && digest_matches(wire, last.value);
}
