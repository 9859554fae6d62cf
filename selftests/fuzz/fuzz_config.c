// SPDX-License-Identifier: GPL-2.0-or-later
/* The YAML configuration, and the files of routes and of popularity. An input goes to each reader.
 */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "selftests/fuzz/harness.h"
#include "user/agent/config_file.h"
#include "user/coop/popularity.h"
#include "user/rib/route_file.h"

void fuzz_prepare(void)
{
	static const char *const files[] = {
		"ports:\n  - eth1\n  - eth2=core\nfaces:\n  - uri: udp://192.0.2.7:6363\n    name: branch\n"
		"    neighbour: b\n    mtu: 1400\n  - {uri: \"ether://[02:00:00:00:00:01]\", dev: eth1}\n"
		"routes:\n  - {prefix: /a/v=1, face: eth2}\n  - {prefix: /a, face: branch, cost: 10}\n"
		"strategies:\n  /a/sync: multicast\n",
		"topology: campus.conf\nnode: a\nweight: delay\nlargest: true\nscheme: betw:top=2\n"
		"communities: leiden:3\nmodule: 3\nepoch: 0.5\nkey-file: k\n",
		"rescue: sit:2\nsit_prefix: [/a, /b]\ncache: 10\nmode: generic\nsteer: 0-3,8\n"
		"region: /r\nhttp: '[::1]:9463'\nudp-multicast: no\nstate: ~\n",
		"{\"scheme\": \"prob:0.5\", \"ports\": [\"eth0\"]}",
		"name,requests\n/a/1,10\n/a/2,0.5\n",
		"# routes\n/a eth0\n/b/c%20d udp4://192.0.2.1:6363 10\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		fuzz_seed(span_of_text(files[i]));
}

/* What "run --check --json" prints, or NULL if the file is refused. */
static char *config_show(const void *bytes, size_t len)
{
	struct agent_config *config = config_new();
	char *shown = NULL;

	config->file = "/input";
	if (!config_file_parse(config, bytes, len, false) && !config_link_routes(config)) {
		json_t *json = config_json(config);

		shown = json_dumps(json, 0);
		assert(shown);
		json_decref(json);
	}
	config_free(config);
	return shown;
}

static void routes_check(const void *bytes, size_t len)
{
	struct route_file file;
	struct text text;

	if (text_decode(&text, "input", bytes, len, NULL)) {
		text_release(&text);
		return;
	}
	if (!route_file_parse(&file, &text))
		for (size_t i = 0; i < file.count; i++)
			assert(name_count(file.routes[i].prefix) >= 0 && *file.routes[i].face);
	route_file_release(&file);
}

static void popularity_check(const void *bytes, size_t len)
{
	int fd = memfd_create("input", MFD_CLOEXEC);
	struct popularity list = { 0 };
	char path[32];

	assert(fd >= 0 && write(fd, bytes, len) == (ssize_t)len);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	if (!popularity_read(&list, path, NULL))
		for (size_t i = 0; i < list.count; i++)
			assert(name_count(list.items[i].name) >= 0 && list.items[i].share >= 0 &&
			       list.items[i].share <= 1);
	popularity_release(&list);
	close(fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *shown = config_show(data, size);

	if (shown) {
		char *again = config_show(shown, strlen(shown));

		assert(again && !strcmp(again, shown));
		free(again);
	}
	free(shown);
	routes_check(data, size);
	popularity_check(data, size);
	return 0;
}
