// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/mgmt/face_status.h"

#include <sys/param.h>

#include "user/agent/app_server.h"
#include "user/agent/face_udp.h"
#include "user/agent/on_demand.h"
#include "user/agent/stream.h"

#define RECORD_BYTES 512

static void ip_uri_write(char *text, enum face_type type, const struct ip_address *ip, int family,
			 uint16_t port)
{
	struct face_uri uri = { .type = type, .ip = *ip, .port = port };

	uri.ip.family = family;
	face_uri_format(&uri, text);
}

static void app_uri_write(const struct agent *agent, char text[FACE_LOCAL_URI_MAX])
{
	snprintf(text, FACE_LOCAL_URI_MAX, "unix://%.*s",
		 (int)(FACE_LOCAL_URI_MAX - sizeof("unix://")), app_server_path(agent));
}

/* NFD names the interface in the local URI, and in the remote one only as an IPv6 zone. */
static void uris_write(const struct agent *agent, const struct face *face,
		       struct face_status *status)
{
	const struct face_uri *uri = &face->config.uri;
	struct face_uri remote = *uri;

	if (uri->ip.family != AF_INET6)
		remote.dev[0] = '\0';
	face_uri_format(&remote, status->uri);
	if (uri->type == FACE_APP)
		app_uri_write(agent, status->local_uri);
	else if (uri->type == FACE_UDP)
		ip_uri_write(status->local_uri, FACE_UDP, udp_source(face), uri->ip.family,
			     udp_port(agent, AF_UNSPEC));
	else if (uri->type == FACE_TCP)
		ip_uri_write(status->local_uri, FACE_TCP, &face->tcp.local_ip, uri->ip.family,
			     face->tcp.local_port);
	else if (uri->type == FACE_AGENT)
		face_uri_format(uri, status->local_uri);
	else
		snprintf(status->local_uri, sizeof(status->local_uri), "dev://%s", uri->dev);
}

void face_status_get(const struct agent *agent, const struct face *face, struct face_status *status)
{
	const struct ndn_face *entry = &agent->kernel.tables.faces[face->slot];
	const struct face_options *options = &face->options;
	struct mgmt_parameters *fields = &status->parameters;

	uris_write(agent, face, status);
	status->local = face_is_local(face);
	status->multi_access = entry->flags & NDN_FACE_MULTI_ACCESS;
	*fields = (struct mgmt_parameters){
		.face_id = MGMT_NUMBER(face->id),
		.uri = span_of_text(status->uri),
		.local_uri = span_of_text(status->local_uri),
		.flags = MGMT_NUMBER(options->local_fields ? MGMT_FACE_LOCAL_FIELDS : 0),
		.persistency = MGMT_NUMBER(face_persistency(face)),
		.mtu = MGMT_NUMBER(MIN(entry->links[entry->current & 1].mtu, NDN_PACKET_MAX)),
	};
	if (!face_is_stream(&face->config))
		return;
	fields->flags.value |= options->no_marking ? 0 : MGMT_FACE_CONGESTION_MARKING;
	fields->marking_interval_ns =
		MGMT_NUMBER(options->marking_interval_ns ?: STREAM_MARKING_INTERVAL_NS);
	fields->congestion_threshold =
		MGMT_NUMBER(options->marking_threshold_bytes ?: STREAM_MARKING_THRESHOLD_BYTES);
}

static void identity_put(struct tlv_writer *w, const struct face_status *status)
{
	tlv_put_nni(w, MGMT_FACE_ID, status->parameters.face_id.value);
	tlv_put(w, MGMT_URI, status->parameters.uri);
	tlv_put(w, MGMT_LOCAL_URI, status->parameters.local_uri);
}

static void kind_put(struct tlv_writer *w, const struct face_status *status)
{
	tlv_put_nni(w, MGMT_SCOPE, status->local);
	tlv_put_nni(w, MGMT_PERSISTENCY, status->parameters.persistency.value);
	tlv_put_nni(w, MGMT_LINK_TYPE, status->multi_access);
}

void face_status_put_event(struct tlv_writer *w, const struct face_status *status,
			   unsigned int kind)
{
	size_t opened = tlv_open(w, MGMT_FACE_EVENT, 0);

	tlv_put_nni(w, MGMT_FACE_EVENT_KIND, kind);
	identity_put(w, status);
	kind_put(w, status);
	tlv_put_nni(w, MGMT_FLAGS, status->parameters.flags.value);
	tlv_close(w, opened);
}

void face_status_put_packets(struct tlv_writer *w, const struct ndn_face_counters *traffic)
{
	tlv_put_nni(w, MGMT_IN_INTERESTS, traffic->in.packets[NDN_INTEREST]);
	tlv_put_nni(w, MGMT_IN_DATA, traffic->in.packets[NDN_DATA]);
	tlv_put_nni(w, MGMT_IN_NACKS, traffic->in.packets[NDN_NACK]);
	tlv_put_nni(w, MGMT_OUT_INTERESTS, traffic->out.packets[NDN_INTEREST]);
	tlv_put_nni(w, MGMT_OUT_DATA, traffic->out.packets[NDN_DATA]);
	tlv_put_nni(w, MGMT_OUT_NACKS, traffic->out.packets[NDN_NACK]);
}

static void record_put(struct tlv_writer *w, const struct agent *agent, const struct face *face,
		       const struct face_status *status)
{
	const struct mgmt_parameters *fields = &status->parameters;
	size_t opened = tlv_open(w, MGMT_RECORD, 0);
	struct ndn_face_counters traffic = { 0 };
	uint64_t left_ms;

	kernel_face_counters(&agent->kernel, face->slot, &traffic);
	identity_put(w, status);
	if (on_demand_expiry(agent, face, &left_ms))
		tlv_put_nni(w, MGMT_EXPIRATION, left_ms);
	kind_put(w, status);
	if (fields->marking_interval_ns.present) {
		tlv_put_nni(w, MGMT_MARKING_INTERVAL, fields->marking_interval_ns.value);
		tlv_put_nni(w, MGMT_CONGESTION_THRESHOLD, fields->congestion_threshold.value);
	}
	tlv_put_nni(w, MGMT_MTU, fields->mtu.value);
	face_status_put_packets(w, &traffic);
	tlv_put_nni(w, MGMT_IN_BYTES, traffic.in.bytes);
	tlv_put_nni(w, MGMT_OUT_BYTES, traffic.out.bytes);
	tlv_put_nni(w, MGMT_FLAGS, fields->flags.value);
	tlv_close(w, opened);
}

static bool number_matches(struct mgmt_number wanted, uint64_t value)
{
	return !wanted.present || wanted.value == value;
}

static bool text_matches(struct span wanted, struct span value)
{
	return !wanted.data || span_equal(wanted, value);
}

static struct span scheme_of(const char *uri)
{
	return (struct span){ (const uint8_t *)uri, strcspn(uri, ":") };
}

static bool filter_matches(const struct mgmt_filter *filter, const struct face_status *status)
{
	const struct mgmt_parameters *fields = &status->parameters;

	return number_matches(filter->face_id, fields->face_id.value) &&
	       (text_matches(filter->scheme, scheme_of(status->uri)) ||
		text_matches(filter->scheme, scheme_of(status->local_uri))) &&
	       text_matches(filter->uri, fields->uri) &&
	       text_matches(filter->local_uri, fields->local_uri) &&
	       number_matches(filter->scope, status->local) &&
	       number_matches(filter->persistency, fields->persistency.value) &&
	       number_matches(filter->link_type, status->multi_access);
}

void mgmt_face_list(const struct mgmt_request *request, FILE *out)
{
	const struct agent *agent = request->agent;

	for (const struct face *face = agent->router.faces; face; face = face_next(face)) {
		uint8_t buffer[RECORD_BYTES];
		struct tlv_writer w = TLV_WRITER(buffer);
		struct face_status status;

		face_status_get(agent, face, &status);
		if (filter_matches(&request->filter, &status))
			record_put(&w, agent, face, &status);
		mgmt_write(out, &w);
	}
}

static void channel_write(FILE *out, const char *uri)
{
	uint8_t buffer[RECORD_BYTES];
	struct tlv_writer w = TLV_WRITER(buffer);
	size_t opened = tlv_open(&w, MGMT_CHANNEL, 0);

	tlv_put(&w, MGMT_LOCAL_URI, span_of_text(uri));
	tlv_close(&w, opened);
	mgmt_write(out, &w);
}

static void ip_channel_write(FILE *out, enum face_type type, int family, uint16_t port)
{
	char uri[FACE_URI_MAX];

	ip_uri_write(uri, type, &(struct ip_address){ 0 }, family, port);
	if (port)
		channel_write(out, uri);
}

void mgmt_channel_list(const struct mgmt_request *request, FILE *out)
{
	const struct agent *agent = request->agent;
	char uri[FACE_LOCAL_URI_MAX];

	for (const struct face *face = agent->router.faces; face; face = face_next(face))
		if (face->config.uri.type == FACE_PORT)
			channel_write(out, FACE_URI(&face->config.uri));
	ip_channel_write(out, FACE_TCP, AF_INET, agent->config->tcp_port);
	ip_channel_write(out, FACE_TCP, AF_INET6, agent->config->tcp_port);
	ip_channel_write(out, FACE_UDP, AF_INET, udp_port(agent, AF_INET));
	ip_channel_write(out, FACE_UDP, AF_INET6, udp_port(agent, AF_INET6));
	app_uri_write(agent, uri);
	channel_write(out, uri);
}
