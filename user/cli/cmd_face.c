// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/agent/control.h"
#include "user/agent/listing.h"
#include "user/agent/state.h"
#include "user/cli/cli.h"

static const char *dev, *name, *neighbour, *mtu;

static int face_add_run(const struct cli_args *args)
{
	struct face_config config = { 0 };
	struct control_reply reply;
	char uri[FACE_URI_MAX];
	const struct control_field fields[] = {
		{ "uri", uri }, { "name", name }, { "neighbour", neighbour }, { "mtu", mtu }, { 0 }
	};
	int err;

	/* A host name is looked up here, where waiting holds up nobody else. */
	if (face_uri_parse(&config.uri, args->argv[0], true) ||
	    (dev && face_uri_set_dev(&config.uri, dev)) ||
	    face_config_set(&config, name, neighbour))
		return CLI_MISUSE;
	face_uri_format(&config.uri, uri);
	err = control_call(args->state, "face-add", fields, &reply);
	if (err || !args->json)
		return err;
	return cli_print_json(json_pack(
		"{sI ss ss}", "id", record_number(&reply.record, "id", INT64_MAX), "name",
		record_text(&reply.record, "name"), "uri", record_text(&reply.record, "uri")));
}

static int face_del_run(const struct cli_args *args)
{
	return control_call(args->state, "face-del",
			    (struct control_field[]){ { "face", args->argv[0] }, { 0 } }, NULL);
}

static const char *cell(const json_t *row, const char *key)
{
	return json_string_value(json_object_get(row, key)) ?: "-";
}

static json_int_t packets(const json_t *row, const char *direction)
{
	json_int_t interests = 0, data = 0, nacks = 0;

	json_unpack(json_object_get(row, direction), "{sI sI sI}", "interests", &interests, "data",
		    &data, "nacks", &nacks);
	return interests + data + nacks;
}

static void face_print(json_t *row)
{
	const char *uri = cell(row, "uri"), *own = cell(row, "name");

	printf("%5lld  %-15s %-5s %-7s %-5s %-12s %11lld %11lld  %s\n",
	       json_integer_value(json_object_get(row, "id")), strcmp(own, uri) ? own : "-",
	       cell(row, "state"), cell(row, "mode"), cell(row, "path"), cell(row, "neighbour"),
	       packets(row, "in"), packets(row, "out"), uri);
	json_decref(row);
}

static void faces_print(const struct cli_args *args, const struct router *router,
			const struct kernel *kernel)
{
	bool agent_runs = state_locked(args->state, &(pid_t){ 0 });
	size_t rows = 0;

	if (!args->json)
		printf("%5s  %-15s %-5s %-7s %-5s %-12s %11s %11s  %s\n", "ID", "NAME", "STATE",
		       "MODE", "PATH", "NEIGHBOUR", "PACKETS-IN", "PACKETS-OUT", "URI");
	for (const struct face *face = router->faces; face; face = face_next(face)) {
		json_t *row = listing_face(router, face, kernel, agent_runs);

		if (args->json)
			cli_print_row(row, &rows);
		else
			face_print(row);
	}
	if (args->json)
		cli_end_rows(rows);
}

static int face_list_run(const struct cli_args *args)
{
	struct router router;
	struct kernel kernel;
	int err = kernel_open(&kernel, args->state);

	if (err)
		return err;
	err = listing_load(args->state, &router, false);
	if (!err)
		faces_print(args, &router, &kernel);
	router_release(&router);
	kernel_close(&kernel);
	return err;
}

static const struct cli_option add_options[] = {
	{ "name", "NAME", "what other commands may call the face", .text = &name },
	{ "neighbour", "NODE", "the router that it leads to", .text = &neighbour },
	{ "dev", "IFACE", "the port of an Ethernet or multicast face, if there are several",
	  .text = &dev },
	{ "mtu", "BYTES", "longer packets leave in NDNLP fragments (default auto: the link's)",
	  .text = &mtu },
	{ 0 },
};

static const struct cli_command face_add = {
	.name = "face add",
	.usage = "URI",
	.summary = "Add a face, or change its name, neighbour or MTU",
	.details = "  udp4://192.0.2.1[:PORT], udp6://[2001:db8::1][:PORT], udp://HOST[:PORT]\n"
		   "  tcp4://192.0.2.1[:PORT], tcp6://[2001:db8::1][:PORT], tcp://HOST[:PORT]\n"
		   "  udp4://224.0.23.170[:PORT][%IFACE]    a UDP multicast group\n"
		   "  ether://[02:00:00:00:00:01][%IFACE]   one Ethernet peer\n"
		   "  dev://IFACE                           a port, with its multicast face",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = add_options,
	.run = face_add_run,
};
CLI_COMMAND(face_add);

static const struct cli_command face_del = {
	.name = "face del",
	.usage = "FACE",
	.summary = "Delete a face and its routes",
	.details = "FACE is a name, an id or a URI.",
	.group = CLI_ROUTER,
	.min_args = 1,
	.max_args = 1,
	.run = face_del_run,
};
CLI_COMMAND(face_del);

static const struct cli_command face_list = {
	.name = "face list",
	.summary = "List the faces, with their state and counters",
	.group = CLI_ROUTER,
	.json = true,
	.run = face_list_run,
};
CLI_COMMAND(face_list);
