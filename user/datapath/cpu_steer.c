// SPDX-License-Identifier: GPL-2.0-or-later
#include <bpf/bpf.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "user/datapath/cpu_steer.h"
#include "user/util/log.h"

#define QUEUE_FRAMES 2048

/* CPU 0 often cannot go offline, and then has no "online" file. */
static bool cpu_is_online(unsigned long cpu)
{
	char path[64];
	bool online;
	FILE *file;

	if (cpu >= (unsigned long)sysconf(_SC_NPROCESSORS_CONF))
		return false;
	snprintf(path, sizeof(path), "/sys/devices/system/cpu/cpu%lu/online", cpu);
	file = fopen(path, "re");
	if (!file)
		return true;
	online = fgetc(file) == '1';
	fclose(file);
	return online;
}

static bool steering_has(const struct ndn_steering *steering, unsigned long cpu)
{
	for (uint32_t i = 0; i < steering->count; i++)
		if (steering->cpus[i] == cpu)
			return true;
	return false;
}

static int steering_add(struct ndn_steering *steering, unsigned long cpu)
{
	if (!cpu_is_online(cpu))
		return fail(-EINVAL, "cannot steer to CPU %lu, which is not online; see lscpu",
			    cpu);
	if (steering_has(steering, cpu))
		return 0;
	if (steering->count == NDN_STEER_CPUS_MAX)
		return fail(-E2BIG, "cannot steer to more than %d CPUs", NDN_STEER_CPUS_MAX);
	steering->cpus[steering->count++] = cpu;
	return 0;
}

int cpu_steer_parse(const char *list, struct ndn_steering *steering)
{
	const char *at = list;

	*steering = (struct ndn_steering){ 0 };
	while (isdigit((unsigned char)*at)) {
		char *end;
		unsigned long cpu = strtoul(at, &end, 10), last = cpu;

		if (*end == '-' && isdigit((unsigned char)end[1]))
			last = strtoul(end + 1, &end, 10);
		if (last < cpu)
			break;
		for (; cpu <= last; cpu++)
			if (steering_add(steering, cpu))
				return -EINVAL;
		if (!*end)
			return 0;
		at = *end == ',' ? end + 1 : "";
	}
	return fail(-EINVAL, "bad CPU list \"%s\"; write it like 2-5,8", list);
}

static int queues_open(struct kernel *kernel, const struct ndn_steering *steering)
{
	struct bpf_cpumap_val queue = { .qsize = QUEUE_FRAMES };
	int err = 0;

	queue.bpf_prog.fd = kernel_load_steered(kernel);
	if (queue.bpf_prog.fd < 0)
		return queue.bpf_prog.fd;
	for (uint32_t i = 0; !err && i < steering->count; i++)
		err = bpf_map_update_elem(kernel_map_fd(kernel, "ndn_cpus"),
					  &(__u32){ steering->cpus[i] }, &queue, BPF_ANY);
	close(queue.bpf_prog.fd);
	return err ? fail(err, "cannot steer: %s; the kernel needs cpumap", strerror(-err)) : 0;
}

/* A packet for a CPU that has no queue is handled by TC where it arrived, so none is lost. */
int kernel_steer(struct kernel *kernel, const char *list)
{
	struct ndn_steering *running = &kernel->tables.settings->steer, before = *running;
	struct ndn_steering wanted = { 0 };
	int err = list ? cpu_steer_parse(list, &wanted) ?: queues_open(kernel, &wanted) : 0;

	if (err)
		return err;
	memcpy(running->cpus, wanted.cpus, wanted.count * sizeof(*wanted.cpus));
	__atomic_store_n(&running->count, wanted.count, __ATOMIC_RELEASE);
	for (uint32_t i = 0; i < before.count; i++)
		if (!steering_has(&wanted, before.cpus[i]))
			bpf_map_delete_elem(kernel_map_fd(kernel, "ndn_cpus"),
					    &(__u32){ before.cpus[i] });
	return 0;
}
