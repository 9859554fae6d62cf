// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/doctor/doctor.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "user/util/log.h"
#include "user/util/utf8.h"

#define SHELL_PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./@:"

static const char *const severity_names[SEVERITY_COUNT] = { "ok", "advice", "problem" };

/* An interface's name may hold any byte. */
static json_t *text_json(const char *format, va_list args)
{
	char text[2 * PATH_MAX];

	vsnprintf(text, sizeof(text), format, args);
	utf8_sanitise(text);
	return json_string(text);
}

void finding_add(struct doctor *doctor, enum severity severity, const char *check,
		 const char *format, ...)
{
	char subject[IF_NAMESIZE];
	va_list args;

	snprintf(subject, sizeof(subject), "%s", doctor->subject);
	utf8_sanitise(subject);
	va_start(args, format);
	json_array_append_new(doctor->findings,
			      json_pack("{ss ss ss so sn}", "subject", subject, "check", check,
					"severity", severity_names[severity], "text",
					text_json(format, args), "cure"));
	va_end(args);
	doctor->counts[severity]++;
}

void finding_cure(struct doctor *doctor, const char *format, ...)
{
	json_t *finding = json_array_get(doctor->findings, json_array_size(doctor->findings) - 1);
	va_list args;

	va_start(args, format);
	json_object_set_new(finding, "cure", text_json(format, args));
	va_end(args);
}

const char *shell_quote(const char *word, char quoted[PATH_MAX])
{
	char *out = quoted;

	if (*word && !word[strspn(word, SHELL_PLAIN)])
		return word;
	*out++ = '\'';
	for (; *word && out < quoted + PATH_MAX - sizeof("'\\'''"); word++)
		out = *word == '\'' ? mempcpy(out, "'\\''", 4) : mempcpy(out, word, 1);
	memcpy(out, "'", 2);
	return quoted;
}

static void check_named(struct doctor *doctor, const char *name)
{
	struct link_info link;

	doctor->subject = name;
	if (!link_by_name(&doctor->netlink, name, &link)) {
		check_interface(doctor, &link);
		return;
	}
	finding_add(doctor, SEVERITY_PROBLEM, "link",
		    "no such interface in this network namespace; pick one from the list");
	finding_cure(doctor, "ip -brief link");
}

static unsigned int check_ports(struct doctor *doctor)
{
	unsigned int count = 0;

	for (const struct face *face = doctor->router.faces; face; face = face_next(face)) {
		if (face->config.uri.type != FACE_PORT)
			continue;
		check_named(doctor, face->config.uri.dev);
		count++;
	}
	return count;
}

static int check_all(struct doctor *doctor)
{
	struct if_nameindex *all = if_nameindex();
	struct link_info link;

	if (!all)
		return fail(-errno, "cannot list the interfaces: %s", strerror(errno));
	for (const struct if_nameindex *i = all; i->if_index; i++)
		if (!link_by_index(&doctor->netlink, i->if_index, &link) && link.ethernet &&
		    strncmp(link.name, "ndnxdp", strlen("ndnxdp")) != 0)
			check_named(doctor, i->if_name);
	if_freenameindex(all);
	return 0;
}

static int checks_run(struct doctor *doctor, char *const *interfaces, int count)
{
	check_system(doctor);
	check_router(doctor);
	for (int i = 0; i < count; i++)
		check_named(doctor, interfaces[i]);
	return count || (doctor->has_router && check_ports(doctor)) ? 0 : check_all(doctor);
}

int doctor_run(struct doctor *doctor, char *const *interfaces, int count)
{
	int err = netlink_open(&doctor->netlink, NETLINK_ROUTE);

	if (err)
		return fail(err, "cannot reach the interfaces: %s", strerror(-err));
	doctor->findings = json_array();
	err = router_init(&doctor->router) ?: checks_run(doctor, interfaces, count);
	router_release(&doctor->router);
	netlink_close(&doctor->netlink);
	return err;
}
