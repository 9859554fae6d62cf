// SPDX-License-Identifier: GPL-2.0-or-later
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/ether.h>
#include <stdio.h>
#include <string.h>

#include "user/bench/traffic.h"
#include "user/cli/cli.h"
#include "user/util/log.h"

#define COUNT_MAX 1e15
#define PCAP_COUNT_MAX 1e8
#define NAMES_MAX 1e8
#define SECONDS_MAX 86400

static struct traffic traffic = { .timeout_s = 0.2 };
static const char *prefix = PATTERN_PREFIX, *from_mac = "02:00:00:00:00:01", *to_mac, *from_ip,
		  *to_ip;
static uint64_t names, size = PATTERN_CONTENT, token_len, window, mtu = ETH_DATA_LEN;
static double rate = 100000;
static bool data;

static int mac_read(const char *option, const char *text, uint8_t mac[ETH_ALEN])
{
	if (!text || (strlen(text) < 3 * ETH_ALEN && ether_aton_r(text, (struct ether_addr *)mac)))
		return 0;
	return fail(-EINVAL, "--%s is \"%s\"; expected an address like 02:00:00:00:00:01", option,
		    text);
}

static int ip_read(const char *option, const char *text, struct ip_address *address)
{
	if (!text)
		return 0;
	address->family = strchr(text, ':') ? AF_INET6 : AF_INET;
	if (inet_pton(address->family, text, address->bytes) == 1)
		return 0;
	return fail(-EINVAL, "--%s is \"%s\"; expected an IPv4 or IPv6 address", option, text);
}

static int link_read(struct pattern_link *link)
{
	int err = mac_read("from-mac", from_mac, link->local_mac) ?: mac_read("to-mac", to_mac, link->remote_mac) ?:
		ip_read("from-ip", from_ip, &link->local_ip) ?: ip_read("to-ip", to_ip, &link->remote_ip);

	link->mtu = mtu;
	if (!err && (link->local_ip.family != link->remote_ip.family || (to_ip && !to_mac)))
		return fail(
			-EINVAL,
			"UDP needs --from-ip and --to-ip of one family, and the next hop's --to-mac");
	return err;
}

static int options_read(uint64_t default_count, double default_seconds)
{
	if (pattern_init(&traffic.pattern, prefix, size) || link_read(&traffic.pattern.link))
		return CLI_MISUSE;
	if (traffic.zipf && !names)
		return fail(CLI_MISUSE, "--zipf needs --names, to say how many there are");
	traffic.pattern.token_len = token_len;
	traffic.names = names;
	traffic.window = window;
	traffic.count = traffic.count ?: default_count;
	traffic.seconds = traffic.seconds ?: default_seconds;
	return 0;
}

static void summary_print(json_t *summary)
{
	const char *key;
	json_t *value;

	json_object_foreach(summary, key, value)
		printf("%-18s %.*f\n", key, json_is_real(value) ? 2 : 0, json_number_value(value));
	json_decref(summary);
}

static int role_run(const struct cli_args *args, enum generator_role role, double default_seconds)
{
	json_t *summary = NULL;
	bool silent;
	int err = options_read(1000000000, default_seconds)
			  ?: traffic_play(&traffic, role, args->argv[0], &summary);

	if (err)
		return err;
	silent = role == GENERATOR_CONSUMER &&
		 !json_integer_value(json_object_get(summary, "answered"));
	if (args->json)
		err = cli_print_json(summary);
	else
		summary_print(summary);
	if (silent)
		return fail(-ETIMEDOUT,
			    "no Data came; the forwarder needs a face to %s and a route for %s",
			    args->argv[0], prefix);
	return err;
}

static int consumer_run(const struct cli_args *args)
{
	return role_run(args, GENERATOR_CONSUMER, 10);
}

static int producer_run(const struct cli_args *args)
{
	return role_run(args, GENERATOR_PRODUCER, 60);
}

static int pktgen_run(const struct cli_args *args)
{
	return role_run(args, GENERATOR_PKTGEN, 60);
}

static int pcap_run(const struct cli_args *args)
{
	return options_read(10000, 0) ?: traffic_write_pcap(&traffic, data, rate, args->argv[0]);
}

/* clang-format off */
#define COMMON_OPTIONS \
	{ "prefix", "PREFIX", "names are this and an id (default " PATTERN_PREFIX ")", \
	  .text = &prefix }, \
	{ "to-mac", "MAC", "the peer or next hop (default: the NDN multicast group)", \
	  .text = &to_mac }, \
	{ "from-ip", "ADDRESS", "use UDP port 6363 from this address", .text = &from_ip }, \
	{ "to-ip", "ADDRESS", "and to this one", .text = &to_ip }
#define DEMAND_OPTIONS \
	{ "names", "N", "ask for this many names in turn (default: none comes twice)", \
	  .number = &names, .max = NAMES_MAX }, \
	{ "zipf", "Z", "draw those names with this Zipf exponent", .real = &traffic.zipf, .max = 10 }
#define TIMEOUT_OPTION \
	{ "timeout", "S", "give up on replies after this much silence (default 0.2)", \
	  .real = &traffic.timeout_s, .min = 0.001, .max = 60 }
#define SIZE_OPTION \
	{ "size", "BYTES", "content of each Data (default 1024)", .number = &size, \
	  .max = PATTERN_CONTENT_MAX }
#define COUNT_OPTION(help, most) \
	{ "count", "N", help, .number = &traffic.count, .min = 1, .max = most }
#define SECONDS_OPTION(fallback) \
	{ "seconds", "S", "stop after this time (default " #fallback ")", .real = &traffic.seconds, \
	  .min = 0.01, .max = SECONDS_MAX }
/* clang-format on */

static const struct cli_option consumer_options[] = {
	COMMON_OPTIONS,
	DEMAND_OPTIONS,
	COUNT_OPTION("stop after this many Interests (default a billion)", COUNT_MAX),
	SECONDS_OPTION(10),
	TIMEOUT_OPTION,
	{ "window", "N", "Interests in flight (default 128)", .number = &window, .min = 1,
	  .max = BENCH_WINDOW },
	{ "latency", NULL, "time round trips; replies must come in order",
	  .flag = &traffic.latency },
	{ 0 },
};

static const struct cli_option producer_options[] = {
	COMMON_OPTIONS,
	SIZE_OPTION,
	COUNT_OPTION("stop after this many Data (default a billion)", COUNT_MAX),
	SECONDS_OPTION(60),
	{ "pit-token", "BYTES", "echo the forwarder's PitTokens, which have this length",
	  .number = &token_len, .max = NDN_TOKEN_MAX },
	{ 0 },
};

static const struct cli_option pktgen_options[] = {
	COMMON_OPTIONS, DEMAND_OPTIONS, SECONDS_OPTION(60), TIMEOUT_OPTION, { 0 },
};

static const struct cli_option pcap_options[] = {
	{ "data", NULL, "write the Data for the Interests, in their place", .flag = &data },
	COMMON_OPTIONS,
	{ "from-mac", "MAC", "the sender (default 02:00:00:00:00:01)", .text = &from_mac },
	DEMAND_OPTIONS,
	SIZE_OPTION,
	COUNT_OPTION("packets (default 10000)", PCAP_COUNT_MAX),
	{ "rate", "N", "packets a second, for the timestamps (default 100000)", .real = &rate,
	  .min = 1 },
	{ "mtu", "BYTES", "larger Data is cut into fragments (default 1500)", .number = &mtu,
	  .min = PATTERN_MTU_MIN, .max = UINT16_MAX },
	{ 0 },
};

static const struct cli_command consumer = {
	.name = "bench consumer",
	.usage = "IFACE",
	.summary = "Ask for Data on an interface, as fast as it comes",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = consumer_options,
	.run = consumer_run,
};
CLI_COMMAND(consumer);

static const struct cli_command producer = {
	.name = "bench producer",
	.usage = "IFACE",
	.summary = "Answer a bench consumer's Interests on an interface",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = producer_options,
	.run = producer_run,
};
CLI_COMMAND(producer);

static const struct cli_command pktgen = {
	.name = "bench pktgen",
	.usage = "IFACE",
	.summary = "Turn pktgen's frames into Interests, and count the replies",
	.details =
		"It sends nothing by itself. scripts/pktgen.sh runs it together with the kernel's pktgen.",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.json = true,
	.options = pktgen_options,
	.run = pktgen_run,
};
CLI_COMMAND(pktgen);

static const struct cli_command pcap = {
	.name = "bench pcap",
	.usage = "FILE",
	.summary = "Write Interests or Data for tcpreplay, TRex or Pktgen-DPDK",
	.group = CLI_TESTING,
	.min_args = 1,
	.max_args = 1,
	.options = pcap_options,
	.run = pcap_run,
};
CLI_COMMAND(pcap);
