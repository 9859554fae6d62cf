// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/hmac.h"

#include <ctype.h>
#include <nettle/hmac.h>
#include <nettle/memops.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/text.h"

static const uint8_t signature_info[] = { TLV_SIGNATURE_TYPE, 1, SIGNATURE_HMAC_SHA256 };

int hmac_key_load(struct hmac_key *key, const char *path)
{
	char *bytes;
	size_t len;
	int err = text_read_file(path, HMAC_KEY_MAX, &bytes, &len);

	if (err)
		return err;
	while (len && isspace((uint8_t)bytes[len - 1]))
		len--;
	memcpy(key->bytes, bytes, len);
	explicit_bzero(bytes, len);
	free(bytes);
	if (len < HMAC_KEY_MIN)
		return fail(
			-EINVAL,
			"the key in %s has %zu bytes and needs at least %d; make one with \"head -c 32 /dev/urandom | base64\"",
			path, len, HMAC_KEY_MIN);
	key->len = len;
	return 0;
}

static void sign(struct span bytes, const struct hmac_key *key, uint8_t mac[NDN_DIGEST_LEN])
{
	struct hmac_sha256_ctx hmac;

	hmac_sha256_set_key(&hmac, key->len, key->bytes);
	hmac_sha256_update(&hmac, bytes.len, bytes.data);
	hmac_sha256_digest(&hmac, NDN_DIGEST_LEN, mac);
}

static bool verify(struct span bytes, struct span signature, const struct hmac_key *key)
{
	uint8_t mac[NDN_DIGEST_LEN];

	sign(bytes, key, mac);
	return key->len && signature.len == sizeof(mac) &&
	       memeql_sec(mac, signature.data, sizeof(mac));
}

void hmac_data_encode(struct tlv_writer *w, const struct data *data, const struct hmac_key *key)
{
	static const uint8_t blank[NDN_DIGEST_LEN];
	struct data copy = *data;
	size_t start = w->len;

	copy.signature_type = SIGNATURE_HMAC_SHA256;
	copy.signature = (struct span){ blank, sizeof(blank) };
	data_encode(w, &copy);
	if (!w->overflow && !data_decode((struct span){ w->data + start, w->len - start }, &copy))
		sign(copy.signed_part, key, w->data + w->len - NDN_DIGEST_LEN);
}

bool hmac_data_valid(const struct data *data, const struct hmac_key *key)
{
	return data->signature_type == SIGNATURE_HMAC_SHA256 &&
	       verify(data->signed_part, data->signature, key);
}

/* The signed bytes are not contiguous in the packet. */
static struct span signed_part(struct tlv_writer *scratch, const struct interest *interest)
{
	struct tlv_element component;

	for (struct span name = interest->name; !tlv_take(&name, &component);)
		if (component.type != TLV_PARAMETERS_DIGEST)
			tlv_put_raw(scratch, component.whole);
	tlv_put(scratch, TLV_APPLICATION_PARAMETERS, interest->parameters);
	tlv_put(scratch, TLV_INTEREST_SIGNATURE_INFO, interest->signature_info);
	return tlv_written(scratch);
}

void hmac_interest_encode(struct tlv_writer *w, const struct interest *interest,
			  const struct hmac_key *key)
{
	uint8_t buffer[NDN_PACKET_MAX], mac[NDN_DIGEST_LEN];
	struct tlv_writer scratch = TLV_WRITER(buffer);
	struct interest copy = *interest;

	copy.signature_info = (struct span){ signature_info, sizeof(signature_info) };
	if (!copy.parameters.data)
		copy.parameters = SPAN_LITERAL("");
	sign(signed_part(&scratch, &copy), key, mac);
	copy.signature = (struct span){ mac, sizeof(mac) };
	w->overflow |= scratch.overflow;
	interest_encode(w, &copy);
}

bool hmac_interest_valid(const struct interest *interest, const struct hmac_key *key)
{
	uint8_t buffer[NDN_PACKET_MAX];
	struct tlv_writer scratch = TLV_WRITER(buffer);

	return interest->parameters.data &&
	       span_equal(interest->signature_info,
			  (struct span){ signature_info, sizeof(signature_info) }) &&
	       verify(signed_part(&scratch, interest), interest->signature, key) &&
	       !scratch.overflow;
}
