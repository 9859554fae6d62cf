// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/http/server.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/listener.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "user/util/log.h"

#define CLIENTS_MAX 64
#define HEADERS_MAX 16384
#define IDLE_S 20

#define CONTENT_POLICY                                                                  \
	"default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " \
	"img-src data:; base-uri 'none'; form-action 'none'"

struct http_server {
	struct evhttp *http;
	http_handler *handler;
	void *context;
	char url[NI_MAXHOST + NI_MAXSERV + sizeof("http://[]:/")];
	struct bufferevent *clients[CLIENTS_MAX]; /* The latest, some of which have ended. */
	unsigned int arrivals;
};

/* The caller frees the result with freeaddrinfo(). Names are not looked up, as that can hang. */
static int address_parse(const char *address, struct addrinfo **result)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM };
	const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : address;
	int len = colon ? (int)(colon - address) : 0;
	bool bracketed = len > 2 && address[0] == '[' && colon[-1] == ']';
	char host[NI_MAXHOST];

	snprintf(host, sizeof(host), "%.*s", len - 2 * bracketed, address + bracketed);
	if (!parse_u64(port, 0, UINT16_MAX, &(uint64_t){ 0 }) &&
	    (bracketed || !strchr(host, ':')) &&
	    !getaddrinfo(*host && strcmp(host, "localhost") != 0 ? host : "127.0.0.1", port, &hints,
			 result))
		return 0;
	return fail(
		-EINVAL,
		"\"%s\" is no address to serve HTTP on; write it like 127.0.0.1:9463 or [::]:9463",
		address);
}

int http_address_check(const char *address)
{
	struct addrinfo *parsed = NULL;
	int err = address_parse(address, &parsed);

	if (!err)
		freeaddrinfo(parsed);
	return err;
}

void http_reply(struct evhttp_request *request, int status, const char *type, const void *body,
		size_t len)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);

	evhttp_add_header(headers, "Content-Type", type);
	evhttp_add_header(headers, "Content-Security-Policy", CONTENT_POLICY);
	evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
	evhttp_add_header(headers, "Cache-Control", "no-store");
	if (evhttp_request_get_command(request) != EVHTTP_REQ_HEAD)
		evbuffer_add(evhttp_request_get_output_buffer(request), body, len);
	evhttp_send_reply(request, status, NULL, NULL);
}

void http_reply_text(struct evhttp_request *request, int status, const char *text)
{
	http_reply(request, status, "text/plain; charset=utf-8", text, strlen(text));
}

static void on_request(struct evhttp_request *request, void *context)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
	const struct http_server *server = context;

	if (evhttp_request_get_command(request) & (EVHTTP_REQ_GET | EVHTTP_REQ_HEAD)) {
		server->handler(request, path ?: "", server->context);
		return;
	}
	evhttp_add_header(evhttp_request_get_output_headers(request), "Allow", "GET, HEAD");
	http_reply_text(request, HTTP_BADMETHOD, "This server is read-only.\n");
}

/* Our reference keeps the descriptor open, so it is still this client's. */
static void client_drop(struct bufferevent *client)
{
	if (!client)
		return;
	shutdown(bufferevent_getfd(client), SHUT_RDWR);
	bufferevent_decref(client);
}

/* libevent 2.1 sets no limit on connections, so here each new one ends the oldest. */
static struct bufferevent *on_client(struct event_base *events, void *context)
{
	struct bufferevent *client = bufferevent_socket_new(events, -1, BEV_OPT_CLOSE_ON_FREE);
	struct http_server *server = context;
	struct bufferevent **slot = &server->clients[server->arrivals++ % CLIENTS_MAX];

	client_drop(*slot);
	*slot = client;
	if (client) {
		bufferevent_incref(client);
		/* Nor on what a client sends while its answer waits. */
		bufferevent_setwatermark(client, EV_READ, 0, 2 * HEADERS_MAX);
	}
	return client;
}

static void url_set(struct http_server *server, int fd)
{
	char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
	struct sockaddr_storage address = { 0 };
	socklen_t len = sizeof(address);

	if (!getsockname(fd, (struct sockaddr *)&address, &len))
		getnameinfo((struct sockaddr *)&address, len, host, sizeof(host), port,
			    sizeof(port), NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(server->url, sizeof(server->url),
		 address.ss_family == AF_INET6 ? "http://[%s]:%s/" : "http://%s:%s/", host, port);
}

static int server_listen(struct http_server *server, struct event_base *events, const char *address)
{
	const unsigned int flags =
		LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC | LEV_OPT_REUSEABLE;
	struct evconnlistener *listener;
	struct addrinfo *parsed = NULL;
	int err = address_parse(address, &parsed);

	if (err)
		return err;
	listener = evconnlistener_new_bind(events, NULL, NULL, flags, CLIENTS_MAX, parsed->ai_addr,
					   (int)parsed->ai_addrlen);
	err = errno ?: EIO;
	freeaddrinfo(parsed);
	if (!listener)
		return fail(-err, "cannot serve HTTP on %s: %s; choose another --http", address,
			    strerror(err));
	url_set(server, evconnlistener_get_fd(listener));
	if (evhttp_bind_listener(server->http, listener))
		return 0;
	evconnlistener_free(listener);
	return fail(-ENOMEM, "out of memory for the HTTP server");
}

int http_server_open(struct event_base *events, const char *address, http_handler *handler,
		     void *context, struct http_server **result)
{
	struct http_server *server = calloc(1, sizeof(*server));
	int err;

	if (server)
		server->http = evhttp_new(events);
	if (!server || !server->http) {
		free(server);
		return fail(-ENOMEM, "out of memory for the HTTP server");
	}
	server->handler = handler;
	server->context = context;
	evhttp_set_gencb(server->http, on_request, server);
	evhttp_set_bevcb(server->http, on_client, server);
	evhttp_set_timeout(server->http, IDLE_S);
	evhttp_set_max_headers_size(server->http, HEADERS_MAX);
	evhttp_set_max_body_size(server->http, HEADERS_MAX);
	err = server_listen(server, events, address);
	if (err)
		http_server_close(server);
	else
		*result = server;
	return err;
}

void http_server_close(struct http_server *server)
{
	if (!server)
		return;
	evhttp_free(server->http);
	for (unsigned int i = 0; i < CLIENTS_MAX; i++)
		client_drop(server->clients[i]);
	free(server);
}

const char *http_server_url(const struct http_server *server)
{
	return server->url;
}
