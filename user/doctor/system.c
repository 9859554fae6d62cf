// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks of the kernel, the privileges and the state folder. */
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "user/agent/claim.h"
#include "user/agent/listing.h"
#include "user/agent/state.h"
#include "user/doctor/doctor.h"
#include "user/net/tc.h"
#include "user/util/log.h"

#define LOOPBACK_IFINDEX 1
#define NEW_KERNEL "apt install linux-image-$(dpkg --print-architecture) && reboot"

enum trial {
	TRIAL_PASSED,
	TRIAL_FAILED,
	TRIAL_IMPOSSIBLE
};

static bool file_has_line(const char *path, const char *wanted)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char line[128];

	while (file && !found && fgets(line, sizeof(line), file))
		found = !strcmp(line, wanted);
	if (file)
		fclose(file);
	return found;
}

static bool check_kernel(struct doctor *doctor)
{
	int err = kernel_check();
	struct utsname system;

	uname(&system);
	if (err == -ENOSYS) {
		finding_add(doctor, SEVERITY_PROBLEM, "kernel", "%s", log_last_error());
		finding_cure(doctor, NEW_KERNEL);
		return false;
	}
	finding_add(doctor, SEVERITY_OK, "kernel", "Linux %s", system.release);
	if (err) {
		finding_add(doctor, SEVERITY_PROBLEM, "privileges",
			    "too few to run a router, or to check all that it needs");
		finding_cure(doctor, "sudo ndnxdp doctor");
		return false;
	}
	finding_add(doctor, SEVERITY_OK, "privileges", "enough to run a router");
	return true;
}

/* In a network namespace that ends with this process, so the machine's interfaces stay as they are.
 */
static enum trial filter_try(int fd)
{
	struct netlink netlink;

	if (unshare(CLONE_NEWNET) || netlink_open(&netlink, NETLINK_ROUTE))
		return TRIAL_IMPOSSIBLE;
	return tc_qdisc_add(&netlink, LOOPBACK_IFINDEX) ||
			       tc_filter_set(&netlink, LOOPBACK_IFINDEX, 1, fd)
		       ? TRIAL_FAILED
		       : TRIAL_PASSED;
}

static void check_tc(struct doctor *doctor, int fd)
{
	pid_t child = fork();
	int status;

	if (!child)
		_exit(filter_try(fd));
	if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status) ||
	    WEXITSTATUS(status) == TRIAL_IMPOSSIBLE) {
		finding_add(doctor, SEVERITY_ADVICE, "tc",
			    "not checked, for want of a network namespace to try it in");
	} else if (WEXITSTATUS(status) == TRIAL_FAILED) {
		finding_add(doctor, SEVERITY_PROBLEM, "tc",
			    "the kernel takes no BPF ingress filter");
		finding_cure(doctor, "modprobe -a sch_ingress cls_bpf");
	} else {
		finding_add(doctor, SEVERITY_OK, "tc", "the kernel takes BPF ingress filters");
	}
}

static void check_datapath(struct doctor *doctor)
{
	static const struct table_sizes smallest = { .pit = 1, .fib = 1, .faces = 2 };
	struct kernel kernel;

	if (kernel_load(&kernel, &smallest, 1)) {
		finding_add(doctor, SEVERITY_PROBLEM, "data-path", "%s", log_last_error());
		finding_cure(doctor, "NDNXDP_DEBUG=1 ndnxdp doctor");
		return;
	}
	finding_add(doctor, SEVERITY_OK, "data-path", "the verifier accepts it");
	check_tc(doctor, kernel.tc_fd);
	kernel_close(&kernel);
}

static void check_tun(struct doctor *doctor)
{
	int fd = open("/dev/net/tun", O_RDWR | O_CLOEXEC), err = errno;

	if (fd >= 0) {
		finding_add(doctor, SEVERITY_OK, "tun", "the agent can make its tap device");
		close(fd);
		return;
	}
	finding_add(doctor, SEVERITY_PROBLEM, "tun", "cannot open /dev/net/tun: %s", strerror(err));
	finding_cure(doctor, err == ENOENT ? "mkdir -p /dev/net && mknod /dev/net/tun c 10 200"
					   : "modprobe tun");
}

void check_system(struct doctor *doctor)
{
	doctor->subject = "system";
	doctor->privileged = check_kernel(doctor);
	if (!file_has_line("/proc/filesystems", "nodev\tbpf\n")) {
		finding_add(doctor, SEVERITY_PROBLEM, "bpffs", "the kernel has no BPF file system");
		finding_cure(doctor, NEW_KERNEL);
	}
	if (file_has_line("/proc/sys/net/core/bpf_jit_enable", "0\n")) {
		finding_add(doctor, SEVERITY_PROBLEM, "jit", "the BPF compiler is off");
		finding_cure(doctor, "sysctl -w net.core.bpf_jit_enable=1");
	}
	if (!doctor->privileged)
		return;
	check_datapath(doctor);
	check_tun(doctor);
}

static void restart_cure(struct doctor *doctor)
{
	finding_cure(doctor,
		     "ndnxdp run --state %s  # with its usual options; or restart its service",
		     QUOTED(doctor->state));
}

static void check_agent(struct doctor *doctor)
{
	pid_t pid;

	if (kernel_pins(doctor->state) != KERNEL_PINS_USABLE) {
		finding_add(
			doctor, SEVERITY_PROBLEM, "state",
			"the tables in %s are gone or another version's; a new agent renews them",
			doctor->state);
		restart_cure(doctor);
	} else if (!state_locked(doctor->state, &pid)) {
		finding_add(
			doctor, SEVERITY_PROBLEM, "agent",
			"none runs; the kernel forwards, but serves no application and follows no link change");
		restart_cure(doctor);
	} else {
		finding_add(doctor, SEVERITY_OK, "agent", "runs in %s as pid %d", doctor->state,
			    pid);
	}
}

void check_router(struct doctor *doctor)
{
	struct netns_id here;
	int err;

	if (!doctor->privileged)
		return;
	doctor->subject = "router";
	router_release(&doctor->router);
	err = listing_load(doctor->state, &doctor->router, false);
	if (err == -ENOENT) {
		finding_add(doctor, SEVERITY_OK, "state", "no router in %s yet", doctor->state);
		return;
	}
	if (err) {
		finding_add(doctor, SEVERITY_PROBLEM, "state", "%s", log_last_error());
		finding_cure(doctor, "ndnxdp stop --state %s", QUOTED(doctor->state));
		return;
	}
	check_agent(doctor);
	programs_own_pinned(&doctor->router, doctor->state);
	doctor->has_router = !netns_current(&here) && netns_equal(&here, &doctor->router.netns);
	if (!doctor->has_router)
		finding_add(
			doctor, SEVERITY_ADVICE, "namespace",
			"its ports are in another network namespace; run this there to check them");
}
