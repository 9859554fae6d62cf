// SPDX-License-Identifier: GPL-2.0-or-later
/* Other forwarders. Each is a shell command, confined to the CPU that also runs the generator. */
#include <stdlib.h>

#include "user/bench/stand.h"

/* Its socket, configuration and keys are its own, so an NFD that the machine runs is left alone. */
static const char nfd_script[] =
	"cd \"$BENCH_FOLDER\" || exit\n"
	"export HOME=$PWD NDN_CLIENT_TRANSPORT=unix://$PWD/nfd.sock\n"
	"export NDN_CLIENT_PIB=pib-memory: NDN_CLIENT_TPM=tpm-memory:\n"
	"cat >nfd.conf <<END\n"
	"log { default_level ERROR }\n"
	"tables { cs_max_packets 65536 }\n"
	"face_system\n{\n"
	"  unix { path $PWD/nfd.sock }\n"
	"  ether { mcast yes }\n"
	"}\n"
	"authorizations { authorize {\n"
	"  certfile any\n"
	"  privileges {\n    faces\n    fib\n    strategy-choice\n  }\n"
	"} }\n"
	"rib { localhost_security { trust-anchor { type any } } }\n"
	"END\n"
	"for try in $(seq 100); do\n"
	"  sleep 0.1\n"
	"  face=$(nfdc face list local dev://up | sed 's/^faceid=\\([0-9]*\\).*/\\1/')\n"
	"  [ \"$face\" ] && nfdc route add \"$BENCH_PREFIX\" \"$face\" && break\n"
	"done >/dev/null 2>&1 &\n"
	"exec nfd --config nfd.conf\n";

static int script_start(struct stand *stand, const char *script)
{
	setenv("BENCH_PREFIX", stand->setup.prefix, 1);
	return child_start(&stand->child, &stand->bed,
			   (const char *const[]){ "sh", "-c", script, NULL },
			   stand->options->cpus[0]);
}

static int nfd_start(struct stand *stand)
{
	return script_start(stand, nfd_script);
}

static int command_start(struct stand *stand)
{
	return script_start(stand, stand->options->forwarder);
}

const struct stand_kind stand_nfd = { .start = nfd_start, .gro = true };
const struct stand_kind stand_command = { .start = command_start, .gro = true };
