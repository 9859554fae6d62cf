/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A read-only HTTP server whose clients can hold only so much of the agent. */
#ifndef NDNXDP_HTTP_SERVER_H
#define NDNXDP_HTTP_SERVER_H

#include <event2/event.h>
#include <event2/http.h>

struct http_server;

/* Sees each GET and HEAD, and must answer it with http_reply(). */
typedef void http_handler(struct evhttp_request *request, const char *path, void *context);

/* Takes ADDR:PORT, [ADDR]:PORT, or a port alone for loopback. Errors are reported. */
int http_address_check(const char *address);
int http_server_open(struct event_base *events, const char *address, http_handler *handler,
		     void *context, struct http_server **server);

/* Takes NULL. */
void http_server_close(struct http_server *server);

/* With the port that it was given, if it asked for 0. */
const char *http_server_url(const struct http_server *server);

void http_reply(struct evhttp_request *request, int status, const char *type, const void *body,
		size_t len);
void http_reply_text(struct evhttp_request *request, int status, const char *text);

#endif
