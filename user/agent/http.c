// SPDX-License-Identifier: GPL-2.0-or-later
/* --http: Prometheus metrics and the status page. */
#include "user/agent/part.h"
#include "user/http/page.h"
#include "user/http/picture.h"
#include "user/http/server.h"
#include "user/http/status.h"
#include "user/util/log.h"

#define HTTP_ACCEPTED 202

/* A report is reused for this many times as long as it took, which caps the agent's effort. */
#define REPORT_REUSE 4

struct report {
	char *text;
	size_t len;
	uint64_t expires_ns;
};

struct http {
	struct agent *agent;
	struct http_server *server;
	struct report metrics, status;
	struct picture picture;
};

static void report_renew(struct http *http, struct report *report)
{
	uint64_t start_ns = monotonic_ns(), end_ns;
	json_t *status = status_collect(http->agent);
	FILE *out;

	free(report->text);
	*report = (struct report){ 0 };
	out = status ? open_memstream(&report->text, &report->len) : NULL;
	if (out) {
		if (report == &http->metrics)
			metrics_write(out, http->agent, status);
		else
			json_dumpf(status, out, JSON_COMPACT | JSON_REAL_PRECISION(15));
		fclose(out);
	}
	json_decref(status);
	end_ns = monotonic_ns();
	report->expires_ns = end_ns + REPORT_REUSE * (end_ns - start_ns);
}

static void report_send(struct http *http, struct evhttp_request *request, struct report *report,
			const char *type)
{
	if (monotonic_ns() >= report->expires_ns)
		report_renew(http, report);
	if (report->text)
		http_reply(request, HTTP_OK, type, report->text, report->len);
	else
		http_reply_text(request, HTTP_INTERNAL,
				"Cannot read the counters; see the agent's log.\n");
}

static void picture_send(struct http *http, struct evhttp_request *request)
{
	struct picture *picture = &http->picture;

	if (!http->agent->placement.topology) {
		http_reply_text(request, HTTP_NOTFOUND, "This router has no topology.\n");
		return;
	}
	picture_want(picture, http->agent);
	if (picture->state == PICTURE_READY)
		http_reply(request, HTTP_OK, "image/svg+xml", evbuffer_pullup(picture->svg, -1),
			   evbuffer_get_length(picture->svg));
	else if (picture->state == PICTURE_DRAWING)
		http_reply_text(request, HTTP_ACCEPTED,
				"The topology is being drawn; ask again.\n");
	else
		http_reply_text(request, HTTP_INTERNAL,
				"Cannot draw the topology; see the agent's log.\n");
}

static void on_request(struct evhttp_request *request, const char *path, void *context)
{
	const struct page_file *file = page_find(path);
	struct http *http = context;

	if (file)
		http_reply(request, HTTP_OK, file->type, file->start, file->end - file->start);
	else if (!strcmp(path, "/metrics"))
		report_send(http, request, &http->metrics,
			    "text/plain; version=0.0.4; charset=utf-8");
	else if (!strcmp(path, "/status.json"))
		report_send(http, request, &http->status, "application/json");
	else if (!strcmp(path, "/topology.svg"))
		picture_send(http, request);
	else
		http_reply_text(request, HTTP_NOTFOUND, "Not found. Try / or /metrics.\n");
}

static int http_open(struct agent *agent, void *state)
{
	const char *address = agent->config->http;
	struct http *http = state;

	http->agent = agent;
	return address ? http_server_open(agent->events, address, on_request, http, &http->server)
		       : 0;
}

static void http_start(UNUSED struct agent *agent, void *state)
{
	const struct http *http = state;

	if (http->server)
		log_info("status page and metrics on %s", http_server_url(http->server));
}

static void http_reload(UNUSED struct agent *agent, void *state)
{
	struct http *http = state;

	picture_forget(&http->picture);
}

static void http_close(UNUSED struct agent *agent, void *state)
{
	struct http *http = state;

	http_server_close(http->server);
	picture_forget(&http->picture);
	free(http->metrics.text);
	free(http->status.text);
}

static const struct agent_part part = {
	.state_size = sizeof(struct http),
	.open = http_open,
	.start = http_start,
	.reload = http_reload,
	.close = http_close,
};
AGENT_PART(part);
