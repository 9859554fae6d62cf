// SPDX-License-Identifier: GPL-2.0-or-later
/* faces/create, update and destroy. */
#include <sys/param.h>

#include "user/agent/stream.h"
#include "user/mgmt/face_status.h"
#include "user/util/log.h"

#define MARKING_INTERVAL_MAX_NS (3600 * 1000000000ULL)

/* The body points into a status that lasts until the next command. */
static void body_fill(const struct mgmt_request *request, const struct face *face,
		      struct mgmt_response *response)
{
	static struct face_status status;

	face_status_get(request->agent, face, &status);
	response->body = status.parameters;
	response->has_body = true;
}

static int uri_read(struct span text, struct face_uri *uri)
{
	char copy[FACE_URI_MAX];

	if (text.len >= sizeof(copy) || memchr(text.data, '\0', text.len))
		return fail(-EINVAL, "a face URI must be text of less than %d bytes", FACE_URI_MAX);
	snprintf(copy, sizeof(copy), "%.*s", (int)text.len, text.data);
	return face_uri_parse(uri, copy, false);
}

/* Errors are reported. */
static int uris_read(const struct mgmt_request *request, struct face_uri *uri)
{
	const struct mgmt_parameters *asked = &request->parameters;
	struct face_uri local;
	int err = uri_read(asked->uri, uri);

	if (!err && asked->local_uri.data) {
		err = uri_read(asked->local_uri, &local);
		if (!err && local.type != FACE_PORT)
			return fail(
				-EINVAL,
				"the local URI can only be dev://IFACE; IP routing picks the local address");
		err = err ?: face_uri_set_dev(uri, local.dev);
	}
	return err ?: face_uri_complete(request->agent, uri);
}

/* Applies the options that the journal keeps. Returns why that is impossible, or NULL. */
static const char *config_change(const struct mgmt_parameters *asked, struct face_config *config)
{
	if (mgmt_flag_given(asked, MGMT_FACE_LOCAL_FIELDS) &&
	    asked->flags.value & MGMT_FACE_LOCAL_FIELDS && !face_uri_is_local(&config->uri))
		return "only a local face can have local fields";
	if (asked->mtu.present && asked->mtu.value < FACE_MTU_AUTO && face_is_stream(config))
		return "a TCP or Unix face has no MTU";
	if (asked->mtu.present && face_config_set_mtu(config, MIN(asked->mtu.value, FACE_MTU_AUTO)))
		return log_last_error();
	if (!asked->persistency.present || asked->persistency.value == config->persistency)
		return NULL;
	if (asked->persistency.value == FACE_ON_DEMAND || asked->persistency.value > FACE_PERMANENT)
		return "a face can be made persistent or permanent";
	if (config->persistency == FACE_ON_DEMAND && face_is_stream(config))
		return "an accepted connection cannot be made to persist";
	config->persistency = asked->persistency.value;
	return NULL;
}

/* Reliability is left off, as is marking on a face without a queue, and the reply shows that. */
static void options_change(const struct mgmt_parameters *asked, struct face_options *options)
{
	if (mgmt_flag_given(asked, MGMT_FACE_LOCAL_FIELDS))
		options->local_fields = asked->flags.value & MGMT_FACE_LOCAL_FIELDS;
	if (mgmt_flag_given(asked, MGMT_FACE_CONGESTION_MARKING))
		options->no_marking = !(asked->flags.value & MGMT_FACE_CONGESTION_MARKING);
	if (asked->marking_interval_ns.present)
		options->marking_interval_ns =
			MIN(asked->marking_interval_ns.value ?: 1, MARKING_INTERVAL_MAX_NS);
	if (asked->congestion_threshold.present)
		options->marking_threshold_bytes = asked->congestion_threshold.value ?: 1;
}

enum mgmt_status mgmt_face_create(const struct mgmt_request *request,
				  struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	struct face_config config = { 0 };
	const char *obstacle;
	struct face *face;

	if (!asked->uri.data)
		return mgmt_refuse(response, MGMT_MALFORMED, "a Uri is needed");
	obstacle =
		uris_read(request, &config.uri) ? log_last_error() : config_change(asked, &config);
	if (obstacle)
		return mgmt_refuse(response, MGMT_UNSUPPORTED, obstacle);
	face = router_face_by_uri(&request->agent->router, &config.uri);
	if (face) {
		body_fill(request, face, response);
		return mgmt_refuse(response, MGMT_CONFLICT, "the face exists");
	}
	if (face_add(request->agent, &config, &face))
		return mgmt_refuse(response, MGMT_UNSUPPORTED, log_last_error());
	options_change(asked, &face->options);
	face_publish(request->agent, face);
	body_fill(request, face, response);
	return MGMT_OK;
}

enum mgmt_status mgmt_face_update(const struct mgmt_request *request,
				  struct mgmt_response *response)
{
	const struct mgmt_parameters *asked = &request->parameters;
	struct face *face = router_face_by_id(&request->agent->router,
					      asked->face_id.value ?: request->face->id);
	struct face_config config;
	const char *obstacle;

	if (!face)
		return mgmt_refuse(response, MGMT_NOT_FOUND, "no such face");
	config = face->config;
	obstacle = face->id < FACE_ID_FIRST ? "this face is the router's own"
					    : config_change(asked, &config);
	if (obstacle)
		return mgmt_refuse(response, MGMT_CONFLICT, obstacle);
	options_change(asked, &face->options);
	face_reconfigure(request->agent, face, &config);
	body_fill(request, face, response);
	response->body.uri = response->body.local_uri = (struct span){ 0 };
	return MGMT_OK;
}

/* As in NFD, it is no error if the face is not there. */
enum mgmt_status mgmt_face_destroy(const struct mgmt_request *request,
				   struct mgmt_response *response)
{
	uint64_t id = request->parameters.face_id.value;
	struct face *face = router_face_by_id(&request->agent->router, id);

	if (!id)
		return mgmt_refuse(response, MGMT_MALFORMED, "a FaceId is needed");
	if (face && id < FACE_ID_FIRST)
		return mgmt_refuse(response, MGMT_REFUSED, "this face is the router's own");
	if (face == request->face)
		stream_dismiss(face);
	else if (face)
		face_destroy(request->agent, face);
	response->body.face_id = MGMT_NUMBER(id);
	return MGMT_OK;
}
